using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Search;

/// <summary>
/// Takes functions of one grading's variables onto the manifold of another, where they may have no value.
/// </summary>
internal sealed class Transfer(Level target, GradedField source)
{
    private readonly GradedField graded = target.Graded;
    private readonly Dictionary<RationalFunction, RationalFunction?> images = [];
    private readonly Dictionary<int, RationalFunction?> values = [];

    public RationalFunction? Of(RationalFunction f) =>
        images.TryGetValue(f, out var known) ? known : images[f] = Image(f);

    private RationalFunction? Image(RationalFunction f)
    {
        if (f.Variables.Any(v => ValueOf(v) is null))
        {
            return null;
        }

        RationalFunction Put(Polynomial polynomial) =>
            RationalFunction.Sum(
                graded.Ring,
                polynomial.Terms.Select(term =>
                    term.Powers.Aggregate(
                        graded.Ring.Constant(term.Coefficient),
                        (product, power) => product * ValueOf(power.Variable)!.Pow(power.Exponent)
                    )
                )
            );
        return
            f.DenominatorFactors.AllOrNone(d => Put(d.Base) is { IsZero: false } below ? below.Pow(-d.Exponent) : null)
                is { } factors
            ? graded.Variables.TryReduceRoots(factors.Aggregate(f.Coefficient * Put(f.Numerator), (a, b) => a * b))
            : null;
    }

    private RationalFunction? ValueOf(int variable) =>
        values.TryGetValue(variable, out var known)
            ? known
            : values[variable] = source.Variables[variable] switch
            {
                { Role: Role.Eps } => graded.Ring.One,
                { Role: Role.Species } => target.Species(0)[source.Species.IndexOf(variable)],
                { Role: Role.Total } => Total(source.Totals.First(total => total.Variable == variable)),
                { Atom: not null } => Translate(new Printer(source).Symbol(variable)),
                { RootOf: not null } => Translate(new Printer(source).Meaning(variable)),
                _ => target.Chart.Restrict(
                    graded.Ring.Variable(graded.Variables.Find(source.Variables.Name(variable))!.Value)
                ),
            };

    /// <summary>The members that lead on the target's manifold.</summary>
    private RationalFunction? Total(Total sum)
    {
        var members = sum.Weights.Index().Where(one => !one.Item.IsZero);
        var leading = members.GroupBy(one => graded.System.Scales[one.Index]).MinBy(group => group.Key)!;
        return Of(RationalFunction.Sum(source.Ring, leading.Select(one => one.Item * source.Field.Species[one.Index])));
    }

    private RationalFunction? Translate(Expr expression) =>
        new ExprTranslator(graded.Variables, name => ValueOf(source.Variables.Find(name)!.Value)).TryOf(
            expression.Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.One : null)
        );
}
