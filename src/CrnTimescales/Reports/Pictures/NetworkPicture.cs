using CrnTimescales.Foundation;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace CrnTimescales.Reports.Pictures;

/// <summary>Draws a network in layers, with its reactions coloured by speed.</summary>
internal static class NetworkPicture
{
    // Beyond these, in species and reactions together and in pixels, nobody could read the picture.
    private const int MostVertices = 120;
    private const double LongestSide = 1800;

    private const double TextSize = 15;
    private const double Margin = 10;
    private const double NarrowestPicture = 330;

    /// <summary>
    /// The picture from left to right if that fits the width, or is the narrower; otherwise from top to bottom.
    /// </summary>
    /// <exception cref="LimitException">It would be too large to read.</exception>
    public static string Draw(ReactionGraph graph, double room)
    {
        if (graph.Vertices.Count > MostVertices || graph.Links.Count > 2 * MostVertices)
        {
            throw new LimitException("it has too many species and reactions for a picture that anyone could read");
        }

        var layout = Arrange(graph, sideways: true);
        if (layout.Width > room && Arrange(graph, sideways: false) is var upright && upright.Width < layout.Width)
        {
            layout = upright;
        }

        if (Math.Max(layout.Width, layout.Height) > LongestSide)
        {
            throw new LimitException("it is too tangled for a picture that anyone could read");
        }

        var width = Math.Max(
            layout.Width + 2 * Margin,
            Math.Min(room, layout.Height > layout.Width ? NarrowestPicture : 2 * NarrowestPicture)
        );
        Pixel At(Point point) => new(point.X - layout.Left + (width - layout.Width) / 2, layout.Top - point.Y + Margin);
        var canvas = new Canvas();
        foreach (var node in layout.Nodes.Where(node => ((Vertex)node.UserData).IsMarked))
        {
            canvas.Box(At(node.Center), node.Width + 14, node.Height + 14, 11, Colour.Highlight);
        }

        foreach (var edge in layout.Edges)
        {
            DrawLink(canvas, edge, At);
        }

        foreach (var node in layout.Nodes)
        {
            DrawVertex(canvas, (Vertex)node.UserData, At(node.Center));
        }

        var top = layout.Height + 2 * Margin;
        return canvas.ToSvg(
            width,
            top + canvas.Legend(new(Margin, top), width - 2 * Margin, Keys(canvas, graph)) + Margin,
            "The reaction network"
        );
    }

    // Lines thin as reactions slow, so that the speeds show on a black-and-white print too.
    private static Pen PenOf(int order) =>
        new(
            Colour.Speed(order),
            order == 0 ? 2.8
                : order == 1 ? 1.7
                : 1.1
        );

    private static (double Width, double Height) SizeOf(Vertex vertex) =>
        vertex.Kind == VertexKind.Reaction
            ? (Math.Max(22, 12 + (TextSize - 1) * vertex.Label.Width), 23)
            : (Math.Max(30, 18 + TextSize * vertex.Label.Width), 30);

    private static GeometryGraph Arrange(ReactionGraph graph, bool sideways)
    {
        var layout = new GeometryGraph();
        foreach (var vertex in graph.Vertices)
        {
            var (width, height) = SizeOf(vertex);
            var radius = vertex.Kind == VertexKind.Reaction ? 4 : 14;
            layout.Nodes.Add(
                new Node(CurveFactory.CreateRectangleWithRoundedCorners(width, height, radius, radius, default), vertex)
            );
        }

        var backward = graph.Backward();
        foreach (var link in graph.Links)
        {
            var (from, to) = backward.Contains(link) ? (link.To, link.From) : (link.From, link.To);
            var edge = new Edge(layout.Nodes[from], layout.Nodes[to]) { UserData = link };
            Arrowhead? HeadAt(int end) =>
                (end == link.To ? link.PointsForward : link.PointsBack) ? new() { Length = 9 } : null;
            (edge.EdgeGeometry.SourceArrowhead, edge.EdgeGeometry.TargetArrowhead) = (HeadAt(from), HeadAt(to));
            layout.Edges.Add(edge);
        }

        var settings = new SugiyamaLayoutSettings
        {
            LayerSeparation = sideways ? 34 : 28,
            NodeSeparation = 22,
            MinNodeHeight = 10,
            MinNodeWidth = 10,
        };
        settings.Transformation = sideways
            ? PlaneTransformation.Rotation(Math.PI / 2)
            : PlaneTransformation.UnitTransformation;
        new LayeredLayout(layout, settings).Run();
        layout.UpdateBoundingBox();
        return layout;
    }

    private static void DrawLink(Canvas canvas, Edge edge, Func<Point, Pixel> at)
    {
        var (link, curve) = ((Link)edge.UserData, edge.Curve);
        var pen = link.IsInfluence ? PenOf(link.Order) with { Dashes = "3 3", Width = 1.3 } : PenOf(link.Order);
        var steps = curve is LineSegment ? 1 : 4 + (int)(curve.Length / 5);
        Pixel AtShare(double share) => at(curve[curve.GetParameterAtLength(share * curve.Length)]);
        canvas.Line(
            pen,
            [at(curve.Start), .. Enumerable.Range(1, steps - 1).Select(i => AtShare((double)i / steps)), at(curve.End)]
        );
        foreach (
            var (head, end) in new[]
            {
                (edge.EdgeGeometry.TargetArrowhead, curve.End),
                (edge.EdgeGeometry.SourceArrowhead, curve.Start),
            }
        )
        {
            if (head is not null)
            {
                canvas.Arrowhead(pen.Colour, at(end), at(head.TipPosition), 10.5, isHollow: link.PointsBack);
            }
        }

        if (link.Count.Length > 0)
        {
            canvas.Box(AtShare(0.5), 5 + 7 * link.Count.Length, 14, 5, Colour.Paper);
            canvas.Text(AtShare(0.5), link.Count, 12, pen.Colour, "middle", bold: true);
        }
    }

    private static void DrawVertex(Canvas canvas, Vertex vertex, Pixel centre)
    {
        var (width, height) = SizeOf(vertex);
        switch (vertex.Kind)
        {
            case VertexKind.Reaction:
                canvas.Box(centre, width, height, 4, Colour.Paper, PenOf(vertex.Order));
                break;
            case VertexKind.Species:
                canvas.Box(centre, width, height, height / 2, Colour.Rule, new(Colour.Faint));
                break;
            case VertexKind.SmallSpecies or VertexKind.FixedSpecies:
                var dashes = vertex.Kind == VertexKind.FixedSpecies ? "2 3" : null;
                canvas.Box(centre, width, height, height / 2, Colour.Paper, new(Colour.Faint, 1, dashes));
                break;
        }

        var colour = vertex.Kind is VertexKind.FixedSpecies or VertexKind.Nothing ? Colour.Faint : Colour.Ink;
        canvas.Text(
            centre,
            vertex.Label,
            vertex.Kind == VertexKind.Reaction ? TextSize - 1 : TextSize,
            colour,
            "middle"
        );
    }

    private static IEnumerable<(Label, Action<Pixel>)> Keys(Canvas canvas, ReactionGraph graph)
    {
        var orders = graph.Links.Select(link => link.Order).Distinct().Order().ToList();
        foreach (var order in orders)
        {
            var name = orders is [0]
                ? (graph.HasSpeeds ? "all of one speed" : "reaction")
                : order switch
                {
                    0 => "fast",
                    1 => "slow, " + Label.EpsPower(1),
                    _ => "order " + Label.EpsPower(order),
                };
            yield return (name, canvas.Sample(PenOf(order)));
        }

        if (graph.Links.Exists(link => link.PointsBack))
        {
            yield return (
                "backward",
                at => canvas.Arrowhead(Colour.Faint, at with { X = at.X + 9 }, at, 10.5, isHollow: true)
            );
        }

        if (graph.Vertices.Exists(vertex => vertex.Kind == VertexKind.SmallSpecies))
        {
            yield return ("small", at => canvas.Box(at, 22, 14, 7, Colour.Paper, new(Colour.Faint)));
        }

        if (graph.Links.Exists(link => link.IsInfluence))
        {
            yield return ("affects the rate", canvas.Sample(new(Colour.Faint, 1.3, "3 3")));
        }

        if (graph.Vertices.Exists(vertex => vertex.Kind == VertexKind.FixedSpecies))
        {
            yield return ("held fixed", at => canvas.Box(at, 22, 14, 7, Colour.Paper, new(Colour.Faint, 1, "2 3")));
        }

        if (graph.Vertices.Exists(vertex => vertex.IsMarked))
        {
            yield return ("behind a hidden timescale", at => canvas.Box(at, 24, 16, 6, Colour.Highlight));
        }
    }
}
