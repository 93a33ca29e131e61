using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Results.Rest;

/// <summary>The steady states of the last flow that have no negative concentration, with the file's values.</summary>
/// <param name="States">By the rising values of the species, the first species first.</param>
/// <param name="WhyIncomplete">Null if it is proved that there are no others, where the flow has a value.</param>
internal sealed record RestFindings(ImmutableArray<FlowRest> States, string? WhyIncomplete)
{
    // As shares of each species' range.
    private const double Settled = 0.01;
    private const double Near = 0.2;

    private const int MostAttempts = 2000;

    /// <summary>Whether Newton's method was used, and not elimination alone.</summary>
    public bool IsNumeric => Starts > 0;

    /// <summary>From how many starts.</summary>
    public int Starts { get; init; }

    /// <summary>Whether some steady states are not isolated. Only the hyperbolic ones are then listed.</summary>
    public bool HasContinuum { get; init; }

    /// <inheritdoc cref="ValuedFlow.IsRounded"/>
    public bool IsRounded { get; init; }

    /// <summary>The place of the state beside which the full model settles, if it was seen to.</summary>
    public int? Reached { get; init; }

    /// <summary>Null where the chain does not end on a flow that may have isolated steady states.</summary>
    public static Outcome<RestFindings>? Of(Findings findings, NumericModel model, Budget budget)
    {
        if (
            findings is not { Levels: [.., { Level.Order: not null } last], Graded.Opaque.Count: 0 }
            || findings.Levels.Length < findings.Chain.Levels.Length
            || findings.Stop?.Kind == StopKind.Cancelled
            || findings.Chain.End.Kind is not (EndKind.IsolatedEquilibria or EndKind.Undecided)
        )
        {
            return null;
        }

        return Outcome
            .Of(
                () =>
                    // The formulas have kept a budget of their own.
                    findings
                        .Graded.Variables.Budget.Try(Allowance.SteadyStates, () => new ValuedFlow(last, model))
                        .Then(flow => Search(flow, model, budget)),
                also: StopKind.Cancelled | StopKind.BadInput
            )
            .Then(found => found);
    }

    private static Outcome<RestFindings> Search(ValuedFlow flow, NumericModel model, Budget budget)
    {
        var exact = budget.Try(Allowance.Elimination, () => new ExactRests(flow, budget));
        if (exact.Value is { } solved)
        {
            var doubt =
                solved.IsComplete ? null
                : solved.HasContinuum ? "some steady states are not isolated"
                : "the equations also have a continuum of solutions, of which only samples were ruled out";
            var listed = solved.Found.Where(one => !solved.HasContinuum || one.Along.Kind != RestKind.Degenerate);
            return Of(listed, doubt, flow).WithRun(model) with
            {
                HasContinuum = solved.HasContinuum,
                IsRounded = flow.IsRounded,
            };
        }

        var why =
            exact.Stop!.Kind == StopKind.Undecided
                ? exact.Stop.Message
                : "the equations are too large for exact elimination";
        var size = model.Initial.Select(Math.Abs).Where(value => value > 0).DefaultIfEmpty(1).Max();
        return flow
            .Variables.Budget.Try(Allowance.SteadyStates, () => new NewtonRests(flow, size))
            .Then<RestFindings>(newton =>
                Of(newton.Search(), why, flow).WithRun(model) with
                {
                    Starts = newton.Starts,
                }
            );
    }

    private static RestFindings Of(IEnumerable<FlowRest> found, string? why, ValuedFlow flow)
    {
        var order = Comparer<FlowRest>.Create(
            (a, b) => a.State.Zip(b.State, (x, y) => x.CompareTo(y)).FirstOrDefault(sign => sign != 0)
        );
        Linearised InUsersTime(Linearised one) =>
            one with
            {
                Eigenvalues = [.. one.Eigenvalues.Select(value => value * flow.RateUnit)],
            };
        return new([.. found.Select(one => one with { Along = InUsersTime(one.Along) }).Order(order)], why);
    }

    private RestFindings WithRun(NumericModel model) =>
        States.Length < 2 ? this : this with { Reached = Outcome.Of(() => Nearest(model)).Value };

    private int? Nearest(NumericModel model)
    {
        if (Horizon.Of(model) is not { } end || !model.Pilot.Reaches(3 * end, model.Pilot.Attempts + MostAttempts))
        {
            return null;
        }

        var ranges = model
            .Initial.Select((start, s) => States.Select(one => one.State[s]).Append(start).Max(Math.Abs))
            .ToList();
        var (earlier, later, last) = (model.Pilot.At(1.7 * end), model.Pilot.At(2.3 * end), model.Pilot.At(3 * end));
        double Distance(IReadOnlyList<double> state) =>
            ranges.Select((range, s) => range > 0 ? Math.Abs(state[s] - last[s]) / range : 0).Max();
        var byDistance = States.Select((one, i) => (Distance: Distance(one.State), Place: i)).Order().ToList();
        return
            Math.Max(Distance(earlier), Distance(later)) < Settled
            && byDistance[0].Distance < Math.Min(Near, byDistance[1].Distance / 3)
            ? byDistance[0].Place
            : null;
    }
}
