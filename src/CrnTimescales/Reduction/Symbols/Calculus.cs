using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>Derivatives and substitutions that reach inside atoms.</summary>
internal static class Calculus
{
    public static RationalFunction Partial(this Alphabet alphabet, RationalFunction f, int variable)
    {
        var direct = f.Derivative(variable);
        return !alphabet.IsInsideAtom(f.Variables, variable)
            ? direct
            : direct
                + RationalFunction.SumOfProducts(
                    alphabet.Ring,
                    f.Variables.Where(v => alphabet[v].Inside.Contains(variable)).Select(v => (f.Derivative(v), OfAtom(alphabet, v, variable)))
                );
    }

    /// <summary>Throws <see cref="DivideByZeroException"/> where the result has no value.</summary>
    public static RationalFunction Substitute(this Alphabet alphabet, RationalFunction f, IReadOnlyDictionary<int, RationalFunction> values)
    {
        var needed = new Dictionary<int, RationalFunction>();
        foreach (var variable in f.Variables)
        {
            if (values.TryGetValue(variable, out var value))
            {
                if (!value.Equals(alphabet.Ring.Variable(variable)))
                {
                    needed[variable] = value;
                }
            }
            else if (alphabet[variable].Inside.Any(values.ContainsKey))
            {
                needed[variable] = Rebuild(alphabet, alphabet[variable].Atom!, values);
            }
        }

        return needed.Count == 0 ? f : alphabet.ReduceRoots(f.Substitute(needed));
    }

    public static RationalFunction Substitute(this Alphabet alphabet, RationalFunction f, int variable, RationalFunction value) =>
        alphabet.Substitute(f, new Dictionary<int, RationalFunction> { [variable] = value });

    /// <summary>Applies root^q = radicand and cos^2 = 1 - sin^2.</summary>
    public static RationalFunction ReduceRoots(this Alphabet alphabet, RationalFunction f)
    {
        foreach (var variable in alphabet.HasAtoms ? alphabet.AtomsIn(f.Variables) : [])
        {
            var (atom, self) = (alphabet[variable].Atom!, alphabet.Ring.Variable(variable));
            if (atom.Kind == AtomKind.Root)
            {
                f = f.Modulo((self.Pow(atom.RootDegree) - atom.Argument).Numerator, variable);
            }
            else if (atom.Kind == AtomKind.Cos)
            {
                f = f.Modulo((self.Pow(2) + alphabet.Circular(AtomKind.Sin, atom.Argument).Pow(2) - alphabet.Ring.One).Numerator, variable);
            }
        }

        return f;
    }

    /// <summary>The value of a variable at which f equals the target, if f is a quotient of two functions linear in it.</summary>
    public static RationalFunction? SolveLinear(this Alphabet alphabet, RationalFunction f, int variable, RationalFunction target)
    {
        if (
            !f.Contains(variable)
            || alphabet.IsInsideAtom(f.Variables, variable)
            || f.Numerator.Degree(variable) > 1
            || f.DenominatorFactors.Sum(d => d.Base.Degree(variable) * d.Exponent) > 1
        )
        {
            return null;
        }

        return (f - target).Numerator.Coefficients(variable) is [var constant, var slope] ? -(RationalFunction)constant / slope : null;
    }

    private static RationalFunction OfAtom(Alphabet alphabet, int self, int variable)
    {
        var (atom, value) = (alphabet[self].Atom!, alphabet.Ring.Variable(self));
        var inner = alphabet.Partial(atom.Argument, variable);
        return atom.Kind switch
        {
            AtomKind.Root or AtomKind.Power => value
                * (
                    atom.Exponent! * inner / atom.Argument
                    + (
                        alphabet.DependsOn(atom.Exponent!, variable)
                            ? alphabet.Partial(atom.Exponent!, variable) * alphabet.Log(atom.Argument)
                            : alphabet.Ring.Zero
                    )
                ),
            AtomKind.Exp => value * inner,
            AtomKind.Log => inner / atom.Argument,
            AtomKind.Sin => alphabet.Circular(AtomKind.Cos, atom.Argument) * inner,
            AtomKind.Cos => -alphabet.Circular(AtomKind.Sin, atom.Argument) * inner,
            _ => inner / (alphabet.Ring.One + atom.Argument.Pow(2)),
        };
    }

    private static RationalFunction Rebuild(Alphabet alphabet, Atom atom, IReadOnlyDictionary<int, RationalFunction> values)
    {
        var argument = alphabet.Substitute(atom.Argument, values);
        return atom.Kind switch
        {
            AtomKind.Root or AtomKind.Power => alphabet.Power(argument, alphabet.Substitute(atom.Exponent!, values)),
            AtomKind.Exp => alphabet.Exp(argument),
            AtomKind.Log => alphabet.Log(argument),
            _ => alphabet.Circular(atom.Kind, argument),
        };
    }
}
