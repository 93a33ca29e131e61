using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The steps that solve a level's conjugacy equation order by order, and correct its fibres.</summary>
internal sealed class ExpansionSteps(DerivationBuilder steps, WorkedLevel worked)
{
    private readonly Level level = worked.Found.Level;

    public void Write()
    {
        foreach (var (i, solved) in worked.Orders.Index())
        {
            Order(i + 1, solved);
        }

        if (level.Above is null && worked.Found.Series.Fibres.Length > 1)
        {
            Fibres();
        }
    }

    private void Order(int order, SolvedOrder solved)
    {
        steps.Begin(Prose.Of($"Solve at order {order}"));
        if (level.Above is null && order == 1)
        {
            ConjugacyEquation();
        }
        else if (level.Above is null && order == 2)
        {
            steps.Text(
                $"$G_2$ has four terms: the drift of the first correction as the state moves, "
                    + $"the terms declared at this order, "
                    + $"the change in $F_1$ off the critical manifold, and the curvature of $F_0$."
            );
        }
        else if (order > 2)
        {
            steps.Text(
                $"$G_{order}$ is the coefficient of $eps^{order}$ in $F(phi) - Dphi·r$, with the lower orders put in."
            );
        }

        var isDriven = order >= level.Drift?.Lag;
        if (isDriven)
        {
            steps.Text(
                $"The inputs move the manifold too, so the derivative of "
                    + $"$phi_{order - level.Drift!.Lag}$ by their slow "
                    + $"time is taken from $G_{order}$."
            );
        }

        var terms = Enum.GetValues<ShareKind>().Select(HiddenSection.TermOfG2);
        var value = steps.Vector(solved.Inhomogeneity);
        steps.Equations(
            order switch
            {
                1 when !isDriven => Formula.Of($"G_1 = F_1(phi_0) = {value}"),
                2 when !isDriven => Formula.Of($"G_2 = {Formula.Joined("+", terms)} = {value}"),
                _ => Formula.Of($"G_{order} = {value}"),
            },
            Formula.Of($"r_{order} = Q·G_{order} = {steps.Vector(solved.Flow)}"),
            Formula.Of($"phi_{order} = {steps.Vector(solved.Embedding)}")
        );
        if (solved.IsStill)
        {
            steps.Text($"$r_{order}$ is zero everywhere: at this order, nothing moves along the manifold.");
        }
        else if (level.Order is { } leading && order == leading - level.Field.Offset)
        {
            steps.Text(
                $"So the leading flow on slow manifold {level.Number} is $xi′ = eps^{leading}·r_{order}$, "
                    + $"in the fast time of step 1."
            );
        }
    }

    private void ConjugacyEquation()
    {
        steps.Text(
            $"We seek the slow manifold $phi = phi_0 + eps·phi_1 + …$ and its flow $xi′ = r = eps·r_1 + …$, "
                + $"such that a point "
                + $"carried by $r$ moves just as the full equations say. That is the conjugacy equation, "
                + $"$Dphi·r = F(phi)$. "
                + $"At each order it is linear, and its right side $G_i$ is known from the orders before:"
        );
        steps.Equations(Formula.Of($"Dphi_0·r_i - DF_0·phi_i = G_i"));
        var gauge =
            level.IsGraphGauge ? "We add the one that leaves the coordinates uncorrected: the graph gauge."
            : level.Graded.Totals.IsEmpty ? "We add none: the fibre gauge."
            : "We add only what keeps the conserved totals exact: the fibre gauge.";
        steps.Text(
            $"Its part along the manifold gives $r_i = Q·G_i$. Its part along the fibres gives the displacement "
                + $"$-N_0·n_0^-2·Df_0·G_i$. To make $phi_i$ we may add any shift along the manifold. {gauge}"
        );
    }

    private void Fibres()
    {
        steps.Begin("Correct the fast fibres");
        steps.Text(
            $"The same idea, applied to the linearised equations, "
                + $"gives the fibres $N_0 + eps·Dphi_0·L_1$ and their rates "
                + $"$n_0 + eps·n_1$. The right side is now $H_1$. "
                + $"Its part along the manifold tilts the fibres, and its part along them changes their rates:"
        );
        var term = level.Fibres[1];
        Formula Shown(Matrix matrix) => matrix.Entries.All(entry => entry.IsZero) ? Expr.Zero : steps.Matrix(matrix);
        steps.Equations(
            Formula.Of($"H_1 = DF_1·N_0 + D2F_0(phi_1, N_0) - DN_0·r_1 = {Shown(term.Inhomogeneity)}"),
            Formula.Of($"L_1 = Q·H_1·n_0^-1 = {Shown(term.Tilt)}"),
            Formula.Of($"n_1 = n_0^-1·Df_0·H_1 = {Shown(term.Rates)}")
        );
    }
}
