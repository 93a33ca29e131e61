using CrnTimescales.Solvers.Integration;
using CrnTimescales.Tests.Numerics;

namespace CrnTimescales.Tests.Solvers.Integration;

public class RestStateTests
{
    [Theory]
    [InlineData("A <-> B @ 3, 1\ninit A = 1", 0.25, 0.75)]
    [InlineData("A + B -> 2B @ 1\ninit A = 1, B = 1e-7", 0, 1)]
    [InlineData("A + B -> 2B @ 1\ninit A = 1", 1, 0)]
    [InlineData("2A -> B @ 1e-9\ninit A = 1", 0, 0.5)]
    public void TheFlowEndsAtItsEquilibrium(string text, double first, double second) =>
        Assert.Equal([first, second], Rest(text)!.State, (a, b) => Math.Abs(a - b) <= 1e-6 * Math.Min(a, b));

    [Fact]
    public void ALimitCycleHasNone() => Assert.Null(Rest("x' = y\ny' = (1 - x^2)*y - x\ninit x = 1"));

    [Fact]
    public void TheSolverDoesNotDampClosedOrbitsToRest() =>
        Assert.Null(Rest("A + B -> 2B @ 1\nB + C -> 2C @ 1\nC + A -> 2A @ 1\ninit A = 1, B = 2, C = 1"));

    private static RestState? Rest(string text)
    {
        var model = Models.Of(text);
        return RestState.Of(model.NewSystem(), [.. model.Initial], new(1e-4) { MaxSteps = 2000 }, model.Budget);
    }
}
