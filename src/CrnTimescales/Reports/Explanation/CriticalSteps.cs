using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Results.Symbolic;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Explanation;

/// <summary>
/// The steps at eps = 0: the critical manifold, the fast directions and the projection. A lower level's are told in
/// fewer words.
/// </summary>
internal sealed class CriticalSteps(DerivationBuilder steps, WorkedLevel worked)
{
    private readonly Level level = worked.Found.Level;

    private bool IsFirst => level.Above is null;

    public void Write()
    {
        Manifold();
        Chart();
        FastDirections();
        Projection();
    }

    private void Manifold()
    {
        if (level.Above is { } above)
        {
            var first = level.Field.Offset - above.Field.Offset;
            steps.Begin(Prose.Of($"Start again, on slow manifold {above.Number}"));
            steps.Text(
                $"The flow just found is itself a system with a small parameter, "
                    + $"in the state $x = {steps.Names(above.Space.Free)}$. "
                    + $"Divide it by its leading power of $eps$, so that $r_{first}$ is the new $F_0$, "
                    + $"and $r_{first + 1}$ the new $F_1$. "
                    + $"The same steps then apply, with the same letters."
            );
            steps.Equations(Formula.Of($"F_0 = {steps.Vector(level.Field[0])}"));
        }
        else
        {
            steps.Begin("Find the critical manifold");
        }

        steps.Sentences(
            IsFirst ? Prose.Of($"At $eps = 0$ only $F_0$ acts, and the state can rest only at its zeros.") : null,
            level.Choice.All.Length is > 1 and var branches
                ? Prose.Of($"The zeros of $F_0$ have {branches} branches. On the one that we follow,")
                : Prose.Of($"$F_0$ vanishes where")
        );
        steps.Blocks.Add(new Equations([.. steps.Words.Defining(level.Choice.Branch)]));
    }

    private void Chart()
    {
        var (space, chart) = (level.Space, level.Manifold.Embedding(0));
        var roots = space
            .Variables.Plain(chart.SelectMany(entry => entry.Variables))
            .Distinct()
            .Order()
            .Where(v => space.Variables[v].RootOf is not null)
            .Select(v => Prose.Of($"${steps.Words.Printer.Symbol(v)} = {steps.Words.Printer.Meaning(v)}$"))
            .ToList();
        steps.Sentences(
            Prose.Of($"This is {(IsFirst ? "the" : "the next")} critical manifold, of dimension {space.Dimension}."),
            Prose.Of(
                $"Its {Agree(space.Free.Length, "coordinate is", "coordinates are")} $xi = {steps.Names(space.Free)}$."
            ),
            IsFirst && space.Free.Any(v => space.Variables[v].Role == Role.Total)
                ? "A conserved total makes a good coordinate, because it never moves."
                : null,
            roots.Count == 0 ? null : Prose.Of($"We write {Prose.List(roots)}, which keeps every formula rational."),
            space.Constraints.IsEmpty
                ? null
                : Prose.Of(
                    $"No rational solution was found for "
                        + $"{steps.Names([.. space.Constraints.Select(c => c.Variable)])}, "
                        + $"so that stays in the formulas as a function of $xi$, and is differentiated implicitly."
                ),
            Prose.Of($"The chart $phi_0$ gives the state at each point:")
        );
        steps.Abbreviations = null;
        steps.Equations(Formula.Of($"phi_0 = {steps.Vector(chart)}"));
        steps.Abbreviations = worked.Leading;
        var species = worked.Leading.Species;
        var stands = Agree(species.Length, "is short for its value", "are short for their values");
        steps.Sentences(
            species.IsEmpty ? null : Prose.Of($"From here on, {steps.Words.Names(species)} {stands} at that point."),
            Prose.Of($"The columns of the Jacobian $Dphi_0$ are the directions along the manifold:")
        );
        steps.Equations(Formula.Of($"Dphi_0 = {steps.Matrix(level.Manifold.Projections.Tangent)}"));
    }

    private void FastDirections()
    {
        var (fast, stability) = (level.Manifold.Projections.FastPart, level.Stability);
        steps.Begin("Find the fast directions, and test them");
        steps.Sentences(
            IsFirst
                ? Prose.Of(
                    $"On the manifold, the Jacobian of $F_0$ factors as $N_0·Df_0$, "
                        + $"where $N_0$ now stands for a matrix with one "
                        + $"column for each direction off the manifold. These columns span the fast fibres, "
                        + $"along which the state "
                        + $"comes in. A small displacement along a fibre changes at the rates $n_0$:"
                )
                : Prose.Of(
                    $"The Jacobian of $F_0$ factors as before, and gives the fibres $N_0$ and their rates $n_0$:"
                )
        );
        steps.Equations(
            Formula.Of($"DF_0 = N_0·Df_0 = {steps.Matrix(fast.Basis)}·{steps.Matrix(fast.Gradient)}"),
            Formula.Of($"n_0 = Df_0·N_0 = {steps.Matrix(fast.Rates)}")
        );
        var isProved = stability.Kind is not (StabilityKind.Mixed or StabilityKind.Undetermined);
        steps.Sentences(
            (stability.Kind, fast.Rates.RowCount) switch
            {
                (StabilityKind.Attracting, 1) => Prose.Of($"$n_0$ is negative, so the manifold attracts."),
                (StabilityKind.Attracting, _) => Prose.Of(
                    $"Every eigenvalue of $n_0$ has a negative real part, so the manifold attracts."
                ),
                (StabilityKind.Repelling, _) => Prose.Of(
                    $"Every eigenvalue of $n_0$ has a positive real part, so the manifold repels."
                ),
                (StabilityKind.Saddle, _) => Prose.Of(
                    $"$n_0$ has eigenvalues on both sides of the imaginary axis, so the manifold is a saddle."
                ),
                (_, 1) => Prose.Of(
                    $"The manifold attracts where $n_0$ is negative and repels where it is positive. "
                        + $"What follows fails where it is zero."
                ),
                _ => Prose.Of(
                    $"The manifold attracts where every eigenvalue of $n_0$ has a negative real part. "
                        + $"What follows fails where a real part is zero."
                ),
            },
            stability.IsUnconditional ? null : "This holds wherever its concentrations are positive.",
            isProved && steps.Words.AnyZero(stability.LostWhere) is { } lost
                ? Prose.Of($"The exception is where {lost}.")
                : null,
            IsFirst
                ? Prose.Of(
                    $"By Fenichel's theorem, wherever no real part is zero, "
                        + $"a slow manifold lies close by for small $eps$."
                )
                : null
        );
    }

    private void Projection()
    {
        steps.Begin("Project along the fibres");
        steps.Sentences(
            IsFirst
                ? Prose.Of(
                    $"A slow push has a part along the fibres, which the fast motion undoes, "
                        + $"and a part along the manifold, which "
                        + $"lasts. The projection $P_0$ keeps the second; in its formula, 1 is the identity matrix. "
                        + $"The matrix $Q$ gives that part in the coordinates, so that $P_0 = Dphi_0·Q$:"
                )
                : Prose.Of($"Again $P_0 = Dphi_0·Q$ keeps the part of a push that lies along the manifold:")
        );
        var definition = Formula.Of($"P_0 = 1 - N_0·n_0^-1·Df_0");
        steps.Equations(
            worked.Projection is { } matrix ? Formula.Of($"{definition} = {steps.Matrix(matrix)}") : definition,
            Formula.Of($"Q = {steps.Matrix(level.Manifold.Projections.Slow)}")
        );
    }
}
