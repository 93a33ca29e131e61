using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>Where formulas that take inputs and switches for constants in general position cease to hold.</summary>
internal static class InputLimits
{
    /// <summary>The species that a switch reads and that the fastest terms move.</summary>
    public static IEnumerable<int> FastSpeciesOf(GradedField graded, OpaqueSymbol symbol) =>
        symbol
            .Value.Symbols()
            .Select(name => graded.Variables.Find(name)!.Value)
            .Where(v => graded.Species.Contains(v) && !graded.Field.IsSlow(v));

    /// <summary>What the levels divide by, and an input or a switch can make zero.</summary>
    public static IEnumerable<Polynomial> Divisors(IEnumerable<Level> levels) =>
        (
            from level in levels
            let graded = level.Graded
            let zero = graded.Opaque.ToDictionary(symbol => symbol.Variable, _ => graded.Ring.Zero)
            from f in level.Manifold.Projections.InverseRates.Entries.Concat(level.Species(0))
            from divisor in f.DenominatorFactors.Select(factor => factor.Base)
            let own = graded.Variables[divisor.Variables[0]] is { Role: Role.Parameter, RootOf: var (radicand, _) }
            && divisor.TermCount == 1
                ? radicand.Numerator
                : divisor
            where graded.Opaque.Any(symbol => graded.Variables.DependsOn(own, symbol.Variable))
            where
                graded.Variables.ManifestSign(own) == 0
                || graded.Variables.TrySubstitute(own, zero) is null or { IsZero: true }
            select own
        ).Distinct();
}
