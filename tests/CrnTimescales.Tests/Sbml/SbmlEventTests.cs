using CrnTimescales.Tests.Numerics;
using static CrnTimescales.Tests.Sbml.SbmlSamples;

namespace CrnTimescales.Tests.Sbml;

public class SbmlEventTests
{
    private const string Time = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>";

    // V is 2. S and the boundary species B are concentrations of 3, N an amount of 3, and R a concentration with a rule.
    private const string Quantities =
        "<listOfCompartments><compartment id='V' size='2'/></listOfCompartments><listOfSpecies>"
        + "<species id='S' compartment='V' initialConcentration='3'/>"
        + "<species id='B' compartment='V' initialConcentration='3' boundaryCondition='true'/>"
        + "<species id='N' compartment='V' initialAmount='3' hasOnlySubstanceUnits='true'/>"
        + "<species id='R' compartment='V' initialConcentration='3'/>"
        + "<species id='P' compartment='V' initialAmount='0' hasOnlySubstanceUnits='true'/></listOfSpecies>"
        + "<listOfParameters><parameter id='k' value='1'/><parameter id='twice'/></listOfParameters><listOfRules>"
        + $"<rateRule variable='R'>{Math}<cn>0</cn></math></rateRule>"
        + $"<assignmentRule variable='twice'>{Math}<apply><plus/><ci>k</ci><ci>k</ci></apply></math></assignmentRule>"
        + "</listOfRules><listOfReactions><reaction id='make' reversible='false'><listOfProducts>"
        + "<speciesReference id='share' species='P' stoichiometry='1'/></listOfProducts>"
        + $"<kineticLaw>{Math}<ci>k</ci></math></kineticLaw></reaction></listOfReactions>";

    private const string Math = SbmlSamples.Math;

    public static TheoryData<string, string, double[]> Cases =>
        new()
        {
            { At(1, ("S", 5), ("B", 7), ("N", 9)), "S,B,N", [5, 7, 9] },
            { At(1, ("V", 6)), "S,B,N,R", [1, 1, 3, 1] },
            { At(1, ("V", 4), ("S", 8), ("R", 8)), "S,R", [4, 4] },
            {
                At(1, ("S", 5)).Replace("</trigger>", $"</trigger><delay>{Math}<cn>2</cn></math></delay>")
                    + At(2, ("V", 8)),
                "S",
                [5]
            },
            { At(1, ("k", 3)), "P,twice", [10, 6] },
            { At(1, ("share", 3)), "P,share", [10, 3] },
            { At(0, ("k", 3)), "k", [1] },
            { At(0, ("k", 3)).Replace("<trigger>", "<trigger initialValue='false'>"), "k", [3] },
            { At(1, ("k", 3)).Replace($"{Math}<cn>3</cn></math>", "") + "<event/><event><trigger/></event>", "k", [1] },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void AnEventSetsWhatTheIdMeansAlsoAfterConversion(string events, string columns, double[] expected)
    {
        var read = ReactionNetwork.Parse(With(events));
        string[] texts = [With(events), read.Convert(ModelFormat.Crn), read.Convert(ModelFormat.Sbml)];
        foreach (var text in texts)
        {
            var run = ReactionNetwork
                .Parse(text)
                .Simulate(
                    new()
                    {
                        Until = 4,
                        Steps = 1,
                        Columns = columns.Split(','),
                    }
                );
            Assert.All(run.Columns.Zip(expected), pair => Models.Near(pair.Second, run[pair.First][^1], 1e-9));
        }
    }

    public static TheoryData<string, string> Mistakes =>
        new()
        {
            { "CRN215", At(1, ("twice", 1)) },
            { "CRN215", At(1, ("k", 1), ("k", 2)) },
            { "CRN214", At(1, ("nowhere", 1)) },
            { "CRN214", At(1, ("make", 1)) },
            { "CRN210", At(1).Replace("</trigger>", "</trigger><trigger/>") },
            { "CRN213", "<event id='e'/><event id='e'/>" },
        };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void AWrongEventIsRefused(string code, string events) => Assert.Equal(code, Refusal(With(events)).Code);

    private static string With(string events) => Model($"{Quantities}<listOfEvents>{events}</listOfEvents>");

    private static string At(int time, params (string Id, int Value)[] sets) =>
        $"<event><trigger>{Math}<apply><geq/>{Time}<cn>{time}</cn></apply></math></trigger><listOfEventAssignments>"
        + string.Concat(
            sets.Select(set =>
                $"<eventAssignment variable='{set.Id}'>{Math}<cn>{set.Value}</cn></math></eventAssignment>"
            )
        )
        + "</listOfEventAssignments></event>";
}
