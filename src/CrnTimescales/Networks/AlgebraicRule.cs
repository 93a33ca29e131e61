using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>A formula that is zero at all times. A network's rules together determine their unknowns.</summary>
/// <param name="Unknown">
/// The name that it is matched to. That is listed among the parameters, and its value is only a first guess.
/// </param>
/// <param name="Residual">What vanishes.</param>
internal sealed record AlgebraicRule(string Unknown, Expr Residual)
{
    /// <summary>The most in one network, since they are solved with a dense matrix.</summary>
    public const int Most = 500;

    /// <summary>Whether the unknown is a concentration.</summary>
    public bool IsSpecies { get; init; }
}

internal static class AlgebraicRules
{
    extension(Network network)
    {
        /// <summary>The parameters that are no unknowns of rules.</summary>
        public IEnumerable<Parameter> Constants =>
            network.Parameters.ExceptBy(network.Rules.Select(rule => rule.Unknown), parameter => parameter.Name);

        /// <summary>The unknowns, with their first guesses.</summary>
        public IEnumerable<Parameter> Unknowns =>
            network.Parameters.IntersectBy(network.Rules.Select(rule => rule.Unknown), parameter => parameter.Name);

        /// <summary>The first use of <c>delay</c>, or null.</summary>
        public Expr? FirstDelay =>
            network
                .AllExpressions()
                .Concat(network.KineticLaws.Select(law => law.Value))
                .FirstOrDefault(formula => formula.HasDelay)
                ?.Nodes()
                .First(node => node.IsDelay);

        /// <summary>Whether its rates need more than the present time and species.</summary>
        public bool IsImplicit => !network.Rules.IsEmpty || network.FirstDelay is not null;

        /// <summary>What gives each name its value at time 0.</summary>
        public Dictionary<string, Expr?> FormulasAtStart() =>
            network
                .Parameters.Select(one => (one.Name, one.Value))
                .Concat(network.Species.Select(one => (one.Name, (Expr?)(one.Initial ?? Expr.Zero))))
                .Concat(network.Definitions.Select(one => (one.Name, (Expr?)one.Value)))
                .ToDictionary();
    }
}
