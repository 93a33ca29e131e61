using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Integration;

/// <summary>Why a run stopped: each names the time, the variable and the cause.</summary>
internal static class SolverFailures
{
    public static LimitException Undefined(string time, string name, double rate) =>
        new(
            $"at time {time}, the rate of change of {name} is "
                + $"{(double.IsInfinity(rate) ? "infinite" : "not a number")}",
            "Look in its rate laws for a division by zero, a root or logarithm of a negative number, "
                + "or a piecewise law with no case that holds."
        );

    public static LimitException BlowUp(string time, string name) =>
        new(
            $"at time {time}, {name} blows up: it grows beyond all bounds",
            "Stop earlier with --until, or check the steps that make it."
        );

    public static LimitException Stalled(string time, string name, double value) =>
        new(
            $"at time {time}, no step is short enough to follow {name}, " + $"which is {Figures.Short(value)}",
            "Its rate may be singular there. If it is not, loosen --rtol or --atol."
        );

    public static LimitException TooManySteps(string time, string name, long steps) =>
        new(
            $"at time {time}, the solver has used its {Figures.Count(steps)} steps, "
                + $"and {name} still needs short ones",
            "Stop earlier with --until, or loosen --rtol."
        );

    public static LimitException Underflow(string time, string name) =>
        new(
            $"by time {time}, {name} may have grown back, " + $"after falling too low for any floating-point number",
            "Give it a small steady source, or stop earlier with --until."
        );

    public static LimitException Chatter(string time, string name) =>
        new(
            $"at time {time}, a discontinuous law drives {name} back and forth without end",
            "Replace the jump by a steep smooth law."
        );
}
