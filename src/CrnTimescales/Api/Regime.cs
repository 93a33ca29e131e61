using CrnTimescales.Expressions;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The regimes that the textbooks name.</summary>
public enum RegimeName
{
    /// <summary>An enzyme is rare, and its complexes are in steady state.</summary>
    StandardSteadyState,

    /// <summary>Binding alone is fast, and leaves no free substrate.</summary>
    ReverseSteadyState,

    /// <summary>Every fast step is in equilibrium with its reverse.</summary>
    RapidEquilibrium,

    /// <summary>The same for the steps of an enzyme that is rare too.</summary>
    RapidEquilibriumWithLittleEnzyme,
}

/// <summary>One branch of the critical manifold that a set of small parameters gives. Values are actual ones.</summary>
public sealed class Regime
{
    internal Regime(FoundRegime found, ReactionNetwork given, Func<Expr, ExactFormula> formula, MeasuredError? error)
    {
        (Small, Branch, Dimension, Order) = (found.Small, found.Branch, found.Dimension, found.Order);
        (Network, Options, SameFlow) = (given.With(found.Network), SplitOptions.Of(found), found.SameFlow);
        Name = found.Name is { } name ? Enum.Parse<RegimeName>(name.ToString()) : null;
        Stability = Enum.Parse<ManifoldStability>(found.Stability.ToString());
        Equations = [.. found.Equations.Select(formula)];
        AttractsWherePositive = [.. found.AttractsWhere.Select(sides => formula(sides.Difference))];
        Rates = given.Species.Zip(found.Rates.Select(formula)).ToDictionary();
        Error = error is { Breakdown: null, Deviation.Failure: null } ? error.Deviation.Error : null;
    }

    /// <summary>The parameters and conserved totals that are of order eps.</summary>
    public IReadOnlyList<string> Small { get; }

    /// <summary>The network with them small, to analyse on <see cref="Branch"/>.</summary>
    public ReactionNetwork Network { get; }

    /// <summary>The branch to follow, if it must be chosen.</summary>
    public int? Branch { get; }

    /// <summary>The options of <c>crn analyse</c> that select it.</summary>
    public string Options { get; }

    /// <summary>Its name in the textbooks, if it has one.</summary>
    public RegimeName? Name { get; }

    /// <summary>These vanish on the manifold.</summary>
    public IReadOnlyList<ExactFormula> Equations { get; }

    /// <summary>That of the manifold, in which the conserved totals count.</summary>
    public int Dimension { get; }

    /// <summary>Of the manifold, for all positive constants.</summary>
    public ManifoldStability Stability { get; }

    /// <summary>
    /// Where that is not the same throughout, it attracts where all of these are positive, if any are known.
    /// </summary>
    public IReadOnlyList<ExactFormula> AttractsWherePositive { get; }

    /// <summary>The power of eps by which its flow is slow: 1 or 2. Null if nothing moves by then.</summary>
    public int? Order { get; }

    /// <summary>
    /// Each species' leading d/dt. One that is constant on the manifold has 0, unless smaller ones draw on it.
    /// </summary>
    public IReadOnlyDictionary<string, ExactFormula> Rates { get; }

    /// <summary>The index of the first regime with the same manifold and flow, if this is a later one.</summary>
    public int? SameFlow { get; }

    /// <summary>
    /// The measured error of its leading order, with the file's values. Null if it was not run, as one that repeats
    /// another is not, or if the run did not last.
    /// </summary>
    public double? Error { get; }
}
