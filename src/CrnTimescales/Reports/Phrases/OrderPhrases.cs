using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Orders;

namespace CrnTimescales.Reports.Phrases;

/// <summary>Orders that were found from numbers, in words.</summary>
internal static class OrderPhrases
{
    /// <summary>"small Br; small order 2 H; fast R3, R4; slow R2".</summary>
    public static string Marks(FoundOrders found)
    {
        var network = found.Network;
        IEnumerable<string> marks =
        [
            .. Sizes(network).Select(size => $"{Size(size.Key)} {ExportNote.List(size)}"),
            .. Speeds(network).Select(speed => $"{Kinetics.Speed(speed.Key)} {ExportNote.List(speed)}"),
            .. HasGradedTerms(network) ? ["an order for each term of the equations"] : Array.Empty<string>(),
        ];
        return string.Join("; ", marks);
    }

    /// <summary>"three timescales, one of them hidden, with eps about 0.001".</summary>
    public static string Summary(FoundOrders found) => $"{Timescales(found)}, with eps about {Eps(found)}";

    public static string Timescales(FoundOrders found) =>
        English.Count(found.Rates.Length, "timescale")
        + (found.Hidden.IsEmpty ? "" : $", {English.Number(found.Hidden.Length)} of them hidden")
        + (found.Later == 0 ? "" : $", and {English.Number(found.Later)} more after a change of scale");

    public static string Eps(FoundOrders found) => Figures.Write(found.Eps, 1);

    public static string Size(int scale) => scale == 1 ? "small" : $"small (order {Figures.Count(scale)})";

    /// <summary>The small species by their orders.</summary>
    public static IEnumerable<IGrouping<int, string>> Sizes(Network network) =>
        network
            .Species.GroupBy(network.Graded.ScaleOf, species => species.Name)
            .Where(size => size.Key > 0)
            .OrderBy(size => size.Key);

    /// <summary>The labels of the steps by their orders, or none if no step needs a mark.</summary>
    public static IEnumerable<IGrouping<int, string>> Speeds(Network network) =>
        network.Graded.Steps.Any(step => step.Order > 0)
            ? network.Graded.Steps.GroupBy(step => step.Order, step => step.Label).OrderBy(speed => speed.Key)
            : [];

    /// <summary>Whether some orders stand within equations or rate laws, where no mark can.</summary>
    public static bool HasGradedTerms(Network network) =>
        network.Split.Orders is { } orders
        && (
            orders.Equations.Values.Any(terms => terms.Any(order => order > 0))
            || orders.Steps.Values.Any(terms => terms.Distinct().Count() > 1)
        );
}
