using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>
/// Writes a species that is a constant times a product of others as a biochemist does, C = E·S/Km, and names the
/// constant after it: Kd if the complex only comes apart again, Km if it also turns over, and otherwise K.
/// </summary>
internal sealed class BindingConstants(GradedField graded, Printer printer, FreshNames fresh)
{
    private readonly VariableTable variables = graded.Variables;
    private readonly Dictionary<RationalFunction, Expr> symbols = [];

    public List<Definition> Definitions { get; } = [];

    /// <summary>How many species have been written as a constant times a product.</summary>
    public int Products { get; private set; }

    /// <param name="species">The species' variable.</param>
    /// <param name="value">Its actual value on the manifold.</param>
    public Expr Write(int species, RationalFunction value)
    {
        var moving = value.Variables.Where(v => !variables.IsConstant(v)).ToList();
        var powers = moving.ConvertAll(v => value.Numerator.Degree(v) - value.Denominator.Degree(v));
        var product = moving
            .Zip(powers)
            .Aggregate(graded.Ring.One, (all, one) => all * graded.Ring.Variable(one.First).Pow(one.Second));
        var constant = value / product;
        if (moving.Count == 0 || !variables.IsConstant(constant) || variables.ManifestSign(constant) <= 0)
        {
            return printer.Factored(value);
        }

        Products++;
        return powers.Sum() > 1
            ? printer.Factored(product) / Name(graded.Ring.One / constant, Kind(species, product), species)
            : Name(constant, "K", species) * printer.Factored(product);
    }

    private Expr Name(RationalFunction constant, string kind, int species)
    {
        var written = printer.Factored(constant);
        if (written.Kind is ExprKind.Number or ExprKind.Symbol)
        {
            return written;
        }

        if (!symbols.TryGetValue(constant, out var symbol))
        {
            Definitions.Add(new(fresh.Take($"{kind}_{variables.Name(species)}"), written));
            symbols[constant] = symbol = Expr.Symbol(Definitions[^1].Name);
        }

        return symbol;
    }

    private string Kind(int species, RationalFunction product)
    {
        var (name, row) = (variables.Name(species), graded.Species.IndexOf(species));
        var fast = graded
            .System.Steps.Where(step => !graded.Share(step, 0)[row].IsZero)
            .ToLookup(step => step.From is [var only] && only.Name == name && only.Coefficient.IsOne);
        if (
            fast[false].ToList() is not [{ From.Length: 2 } binding]
            || !fast.SelectMany(steps => steps).All(step => step.Kinetics.IsMassAction)
            || product is not { DenominatorFactors.IsEmpty: true, Numerator.TotalDegree: 2 }
            || !binding.From.All(one => variables.Find(one.Name) is { } partner && product.Contains(partner))
        )
        {
            return "K";
        }

        int Released(Step step) => step.To.Intersect(binding.From).Count();
        return fast[true].All(step => Released(step) == 2 && step.To.Length == 2) ? "Kd"
            : fast[true].All(step => Released(step) > 0) ? "Km"
            : "K";
    }
}
