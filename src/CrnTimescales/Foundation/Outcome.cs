using System.Diagnostics.CodeAnalysis;

namespace CrnTimescales.Foundation;

/// <summary>Why a job did not finish.</summary>
[Flags]
internal enum StopKind
{
    None = 0,

    /// <summary>It used up its <see cref="Foundation.Allowance"/> of work.</summary>
    Allowance = 1,

    /// <summary>It reached a stated limit, such as the size of a formula or the steps of a run.</summary>
    Limit = 2,

    /// <summary>It met a question that our methods cannot settle, however much work they get.</summary>
    Undecided = 4,

    /// <summary>The time ran out, or the user interrupted it.</summary>
    Cancelled = 8,

    /// <summary>The input is fine, and has no such reduction.</summary>
    NoReduction = 16,

    /// <summary>The file or the options are wrong.</summary>
    BadInput = 32,
}

/// <summary>What ended a job. The message names the cause, as a clause without a full stop.</summary>
internal sealed record Stop(StopKind Kind, string Message, string? Remedy = null)
{
    public static Stop OutOfWork { get; } =
        new(StopKind.Allowance, "the formulas need more work than the limit allows");

    public static Stop Cancelled { get; } = new(StopKind.Cancelled, "its time ran out, or it was interrupted");

    /// <summary>Whether the job has no answer. Otherwise it was cut short, and may have one.</summary>
    public bool IsRefusal => Kind is StopKind.NoReduction or StopKind.BadInput;

    /// <summary>What was thrown, with the places in the file or the token that it names.</summary>
    private Exception? Origin { get; init; }

    /// <summary>Null for a fault of ours.</summary>
    public static Stop? Of(Exception failure) =>
        failure switch
        {
            OperationCanceledException => Cancelled with { Origin = failure },
            InputException input => new(StopKind.BadInput, input.Message, input.Remedy) { Origin = input },
            CrnException known => new(known.Kind, known.Message, known.Remedy),
            _ => null,
        };

    /// <summary>For a job that cannot be done without: its allowance is then a stated limit.</summary>
    public Exception ToException() =>
        Origin
        ?? Kind switch
        {
            StopKind.Cancelled => new OperationCanceledException(),
            StopKind.BadInput => new InputException(Message, Remedy),
            StopKind.NoReduction => new NoReductionException(Message, Remedy),
            StopKind.Undecided => new UndecidedException(Message, Remedy),
            _ => new LimitException(Message, Remedy),
        };
}

/// <summary>A job's value, or else what cut it short or refused it. Both convert to it.</summary>
internal sealed class Outcome<T>
{
    private Outcome(T? value, Stop? stop) => (Value, Stop) = (value, stop);

    public T? Value { get; }

    public Stop? Stop { get; }

    [MemberNotNullWhen(true, nameof(Value))]
    [MemberNotNullWhen(false, nameof(Stop))]
    public bool IsFinished => Stop is null;

    public static implicit operator Outcome<T>(T value) => new(value, null);

    public static implicit operator Outcome<T>(Stop stop) => new(default, stop);

    public T Or(T fallback) => IsFinished ? Value : fallback;

    /// <summary>For a job without which its caller cannot go on.</summary>
    public T OrThrow() => IsFinished ? Value : throw Stop.ToException();

    public Outcome<TNext> Then<TNext>(Func<T, Outcome<TNext>> next) => IsFinished ? next(Value) : Stop;
}

internal static class Outcome
{
    /// <summary>
    /// The one place where a failure deep within a job becomes a value. A cancellation and bad input concern the whole
    /// command, and pass through unless they are named in <paramref name="also"/>.
    /// </summary>
    public static Outcome<T> Of<T>(Func<T> job, StopKind also = StopKind.None)
    {
        var passing = (StopKind.Cancelled | StopKind.BadInput) & ~also;
        try
        {
            return job();
        }
        catch (Exception failure) when (Stop.Of(failure) is { } stop && !passing.HasFlag(stop.Kind))
        {
            return stop;
        }
    }

    /// <summary>Null if the job finished.</summary>
    public static Stop? Of(Action job, StopKind also = StopKind.None) =>
        Of(
            () =>
            {
                job();
                return true;
            },
            also
        ).Stop;
}
