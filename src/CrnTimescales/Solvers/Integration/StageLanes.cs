using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A tableau as it acts on one variable, whose stages are the lanes of a <see cref="Lanes"/> and whose modes are those
/// of a <see cref="ComplexLanes"/>. Spare lanes repeat the last stage, and the last mode's shift.
/// </summary>
internal sealed class StageLanes
{
    private static readonly StageLanes?[] Known = new StageLanes?[Lanes.Count];

    private StageLanes(RadauTableau tableau)
    {
        (Tableau, Nodes) = (tableau, Lanes.Of(tableau.Nodes));
        Shifts = new(ByMode(mode => tableau.Shifts[mode].Real), ByMode(mode => tableau.Shifts[mode].Imaginary));
        Shares = ByMode(mode =>
            tableau.FromModes.Max(row => double.Hypot(mode == 0 ? 0 : row[(2 * mode) - 1], row[2 * mode]))
        );
        (Differentiation, FromModes) = (
            LaneMatrix.OfRows(tableau.Differentiation),
            LaneMatrix.OfRows(tableau.FromModes)
        );
        ToModes = new(
            tableau
                .Nodes.Select((_, k) => ComplexLanes.OfParts(Array.ConvertAll(tableau.ToModes, row => row[k])))
                .Select(column => new Lanes(column.Real, column.Imaginary))
        );
        var atProbe = new double[tableau.Stages];
        tableau.ValueWeights(tableau.Probe, atProbe);
        Probes = LaneMatrix.OfRows([atProbe, tableau.SlopeWeights(tableau.Probe), tableau.SlopeWeights(0)]);
    }

    public RadauTableau Tableau { get; }

    public Lanes Nodes { get; }

    public ComplexLanes Shifts { get; }

    /// <summary>The largest share of each mode in a stage.</summary>
    public Vector256<double> Shares { get; }

    public LaneMatrix Differentiation { get; }

    /// <summary>Gives the real parts in the low lanes, and the imaginary ones in the high.</summary>
    public LaneMatrix ToModes { get; }

    public LaneMatrix FromModes { get; }

    /// <summary>Gives u and u' at the probe, and u' at the start.</summary>
    public LaneMatrix Probes { get; }

    public static StageLanes Of(int stages) => Known[stages] ??= new(RadauTableau.Of(stages));

    private Vector256<double> ByMode(Func<int, double> value)
    {
        double Lane(int lane) => value(Math.Min(lane, Tableau.Shifts.Length - 1));
        return Vector256.Create(Lane(0), Lane(1), Lane(2), Lane(3));
    }
}
