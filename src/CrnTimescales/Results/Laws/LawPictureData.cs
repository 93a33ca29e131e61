using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Numerics;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Results.Laws;

/// <summary>The numbers that the pictures of a rate law show. A picture that does not apply is null.</summary>
internal sealed class LawPictureData
{
    private const int MostFamilies = 3;

    private readonly Mechanism mechanism;
    private readonly List<(int Place, Rational? Order)> orders;

    private LawPictureData(RateLawFindings findings)
    {
        mechanism = findings.Mechanism;
        var (network, drawn) = (mechanism.Network, SampleValues.For(mechanism.Network));

        // The law is a limit already, so it needs no sample of eps. Captions state the other concentrations.
        Samples = drawn with
        {
            Network = drawn.Network with { Eps = network.Eps },
            Eps = null,
            Starts = [.. drawn.Starts.Where(one => mechanism.Unknowns.Any(i => mechanism.NameOf(i) == one.Name))],
        };
        IsIllustrative = drawn.Constants.Count + drawn.Starts.Count > 0;
        var law = new NumericLaw(
            findings.Approximations.Actual.Own,
            new NumericModel(Samples.Network, mechanism.Budget)
        );
        orders = [.. findings.Orders[findings.Law.Target].Select(one => (law.Variables.IndexOf(one.Key), one.Value))];
        var start = new RateSurface(law, mechanism.Held.IndexOf(findings.Law.Target), 1, law.Start);
        start = start.Rate < 0 || (!(start.Rate > 0) && findings.Law.IsConsumed) ? start with { Sign = -1 } : start;

        // An order may bend only once a product is there, as in the hydrogen-bromine reaction.
        var later = orders.Aggregate(start, (surface, one) => surface.With(one.Place, start.Typical(one.Place)));
        var curves = new[] { start, later }.Distinct().SelectMany(Curves).ToList();
        Curve = curves.Find(curve => curve.Bends) ?? curves.FirstOrDefault();
        var usual = start.Rate > 0 ? start : later;
        FallOff = Places
            .Where(IsThirdBody)
            .Select(body => FallOff.Of(usual, body, orders))
            .FirstOrDefault(one => one is not null);
        Reciprocals = mechanism.Pools.IsEmpty ? [] : [.. Families(usual).Take(MostFamilies)];
        if (findings.Values?.Value is { Measured.Value: { } run } values)
        {
            Course = LawCourse.Of(findings.Law, values, run);
        }
    }

    public SampleValues Samples { get; }

    /// <summary>Whether the file leaves any value open.</summary>
    public bool IsIllustrative { get; }

    public RateCurve? Curve { get; }

    public FallOff? FallOff { get; }

    /// <summary>For each inhibitor, and then for a second substrate.</summary>
    public ImmutableArray<ReciprocalLines> Reciprocals { get; }

    /// <summary>Only with the file's own values.</summary>
    public LawCourse? Course { get; }

    /// <summary>The places of the concentrations that the rate depends on.</summary>
    public IEnumerable<int> Places => orders.Select(one => one.Place);

    public static Outcome<LawPictureData> Of(RateLawFindings findings) =>
        findings.Mechanism.Budget.Try(Allowance.LawPictures, () => new LawPictureData(findings), StopKind.BadInput);

    /// <summary>Those of the reactants come first.</summary>
    private IEnumerable<RateCurve> Curves(RateSurface surface) =>
        from place in Places.OrderBy(place => !IsReactant(surface, place))
        let curve = RateCurve.Of(surface, place)
        where curve.Points.Any(point => point[1] > 0)
        select curve;

    private bool IsReactant(RateSurface surface, int place) =>
        place < mechanism.Held.Length
            ? surface.Law.At(surface.Given).Rates[place] < 0
            : surface.Low(place)?.Order.Sign > 0;

    private bool IsThirdBody(int place)
    {
        var name = mechanism.Variables.Name(mechanism.Concentrations.ElementAt(place));
        return mechanism.Pools.IsEmpty
            && mechanism.Network.Steps.Any(step =>
                step.From.Any(one => one.Name == name) && step.To.Any(one => one.Name == name)
            );
    }

    private IEnumerable<ReciprocalLines> Families(RateSurface surface)
    {
        var substrates = Places.Where(place => IsReactant(surface, place)).ToList();
        if (
            substrates.Select(place => ReciprocalLines.Of(surface, place)).FirstOrDefault(one => one is not null)
            is not { } single
        )
        {
            return [];
        }

        var families = Places
            .Except(substrates)
            .Where(place => !IsProduct(surface, place))
            .Select(place => ReciprocalLines.ByInhibitor(surface, single.Substrate, place))
            .Concat(
                substrates
                    .Except([single.Substrate])
                    .Take(1)
                    .Select(place => ReciprocalLines.BySubstrate(surface, single.Substrate, place))
            );
        return families.OfType<ReciprocalLines>().DefaultIfEmpty(single);
    }

    private static bool IsProduct(RateSurface surface, int place) => surface.Law.At(surface.Given).Rates[place] > 0;
}
