using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>Derivatives and substitutions that reach inside atoms.</summary>
internal static class Calculus
{
    public static RationalFunction Partial(this VariableTable variables, RationalFunction f, int variable)
    {
        var direct = f.Derivative(variable);
        return !variables.IsInsideAtom(f.Variables, variable)
            ? direct
            : direct
                + RationalFunction.SumOfProducts(
                    variables.Ring,
                    f.Variables.Where(v => variables[v].Inside.Contains(variable))
                        .Select(v => (f.Derivative(v), OfAtom(variables, v, variable)))
                );
    }

    /// <summary>For values at which the function is known to have one.</summary>
    public static RationalFunction Substitute(
        this VariableTable variables,
        RationalFunction f,
        IReadOnlyDictionary<int, RationalFunction> values
    ) => variables.TrySubstitute(f, values) ?? throw new DivideByZeroException();

    /// <summary>Null where the result has no value.</summary>
    public static RationalFunction? TrySubstitute(
        this VariableTable variables,
        RationalFunction f,
        IReadOnlyDictionary<int, RationalFunction> values
    )
    {
        var needed = new Dictionary<int, RationalFunction>();
        foreach (var variable in f.Variables)
        {
            if (values.TryGetValue(variable, out var value))
            {
                if (!value.Equals(variables.Ring.Variable(variable)))
                {
                    needed[variable] = value;
                }
            }
            else if (variables[variable].Inside.Any(values.ContainsKey))
            {
                if (Rebuild(variables, variables[variable].Atom!, values) is not { } rebuilt)
                {
                    return null;
                }

                needed[variable] = rebuilt;
            }
        }

        return needed.Count == 0 ? f
            : f.TrySubstitute(needed) is { } image ? variables.TryReduceRoots(image)
            : null;
    }

    public static RationalFunction Substitute(
        this VariableTable variables,
        RationalFunction f,
        int variable,
        RationalFunction value
    ) => variables.Substitute(f, new Dictionary<int, RationalFunction> { [variable] = value });

    public static RationalFunction ReduceRoots(this VariableTable variables, RationalFunction f) =>
        variables.TryReduceRoots(f) ?? throw new DivideByZeroException();

    /// <summary>Applies root^q = radicand and cos^2 = 1 - sin^2. Null if the denominator vanishes by them.</summary>
    public static RationalFunction? TryReduceRoots(this VariableTable variables, RationalFunction f)
    {
        var reduced = (RationalFunction?)f;
        foreach (var variable in variables.HasAtoms ? variables.AtomsIn(f.Variables) : [])
        {
            var (atom, self) = (variables[variable].Atom!, variables.Ring.Variable(variable));
            var relation = atom.Kind switch
            {
                AtomKind.Root => self.Pow(atom.RootDegree) - atom.Argument,
                AtomKind.Cos => self.Pow(2)
                    + variables.Circular(AtomKind.Sin, atom.Argument).Pow(2)
                    - variables.Ring.One,
                _ => null,
            };
            reduced = relation is null ? reduced : reduced?.Modulo(relation.Numerator, variable);
        }

        return reduced;
    }

    /// <summary>A quadratic whose outer coefficients have opposite signs has exactly one positive root.</summary>
    public static RationalFunction? PositiveRoot(this VariableTable variables, Polynomial equation, int variable)
    {
        if (
            !variables[variable].IsPositive
            || variables.IsInsideAtom(equation.Variables, variable)
            || equation.Coefficients(variable) is not [var c, var b, var a]
            || variables.ManifestSign(a) * variables.ManifestSign(c) >= 0
        )
        {
            return null;
        }

        var root = variables.Ring.Variable(
            variables.Intern(
                new Atom(
                    AtomKind.Root,
                    (RationalFunction)(b * b) - (Rational)4 * (RationalFunction)(a * c),
                    variables.Ring.Constant(new Rational(1, 2))
                )
            )
        );
        return ((Rational)variables.ManifestSign(a) * root - b) / ((Rational)2 * (RationalFunction)a);
    }

    /// <summary>
    /// The value of a variable at which f equals the target, if f is a quotient of two functions linear in it.
    /// </summary>
    public static RationalFunction? SolveLinear(
        this VariableTable variables,
        RationalFunction f,
        int variable,
        RationalFunction target
    )
    {
        if (
            !f.Contains(variable)
            || variables.IsInsideAtom(f.Variables, variable)
            || f.Numerator.Degree(variable) > 1
            || f.DenominatorFactors.Sum(d => d.Base.Degree(variable) * d.Exponent) > 1
        )
        {
            return null;
        }

        return (f - target).Numerator.Coefficients(variable) is [var constant, var slope]
            ? -(RationalFunction)constant / slope
            : null;
    }

    private static RationalFunction OfAtom(VariableTable variables, int self, int variable)
    {
        var (atom, value) = (variables[self].Atom!, variables.Ring.Variable(self));
        var inner = variables.Partial(atom.Argument, variable);
        return atom.Kind switch
        {
            AtomKind.Root or AtomKind.Power => value
                * (
                    atom.Exponent! * inner / atom.Argument
                    + (
                        variables.DependsOn(atom.Exponent!, variable)
                            ? variables.Partial(atom.Exponent!, variable) * variables.Log(atom.Argument)!
                            : variables.Ring.Zero
                    )
                ),
            AtomKind.Exp => value * inner,
            AtomKind.Log => inner / atom.Argument,
            AtomKind.Sin => variables.Circular(AtomKind.Cos, atom.Argument) * inner,
            AtomKind.Cos => -variables.Circular(AtomKind.Sin, atom.Argument) * inner,
            _ => inner / (variables.Ring.One + atom.Argument.Pow(2)),
        };
    }

    private static RationalFunction? Rebuild(
        VariableTable variables,
        Atom atom,
        IReadOnlyDictionary<int, RationalFunction> values
    )
    {
        if (variables.TrySubstitute(atom.Argument, values) is not { } argument)
        {
            return null;
        }

        return atom.Kind switch
        {
            AtomKind.Root or AtomKind.Power => variables.TrySubstitute(atom.Exponent!, values) is { } exponent
                ? variables.TryPower(argument, exponent)
                : null,
            AtomKind.Exp => variables.Exp(argument),
            AtomKind.Log => variables.Log(argument),
            _ => variables.Circular(atom.Kind, argument),
        };
    }
}
