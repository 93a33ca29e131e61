using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Phrases;

/// <summary>What a report of the flow alone says of the events that it leaves out.</summary>
internal static class InterludePhrases
{
    private const int MostNames = 8;

    /// <summary>The document with that at its top, if the network has lost events.</summary>
    public static Document Between(this Document document, Network network) =>
        network.Interlude is { } interlude
            ? document with
            {
                Blocks = document.Blocks.Insert(0, Of(interlude, network)),
            }
            : document;

    private static Paragraph Of(Interlude interlude, Network network)
    {
        var (count, changed) = (interlude.Events.Length, interlude.Changed);
        return Paragraph.Join(
            Prose.Of($"The model has {Count(count, "event")}, and this describes *the flow between events*."),
            changed.IsEmpty ? null
                : changed.Length > MostNames
                    ? $"Events may change {InDigits(changed.Length, "value")} that the flow keeps constant."
                : Prose.Of($"Events may change {Prose.Symbols(changed)}, which the flow keeps constant."),
            !interlude.HasValues ? null
                : interlude.Jump is not { } time ? "Numbers are for a run from the file's values, with no event."
                : $"Numbers are for a run from the state just after the jump at time {network.ShownUnits.Moment(time)}, "
                    + (time > 0 ? "with times counted from there and no further event." : "with no further event.")
        );
    }
}
