using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Tests.Solvers.Integration;

namespace CrnTimescales.Tests.Networks;

public class ConservationLawTests
{
    [Theory]
    [InlineData("E + S <-> C -> E + P", "E_total = E + C; S_total = S + C + P")]
    [InlineData("C -> E + P \n E + S <-> C", "E_total = E + C; S_total = S + C + P")]
    [InlineData("2NO <-> N2O2 \n N2O2 + O2 -> 2NO2", "NO_total = NO + 2*N2O2 + NO2; O2_total = 2*O2 + NO2")]
    [InlineData("H2O <-> H+ + OH-", "H+_total = H+ + H2O; OH-_total = OH- + H2O")]
    [InlineData("U + I -> V + I \n V -> U \n S + V -> I + V \n I -> S", "U_total = U + V; S_total = S + I")]
    [InlineData("0 -> A + B", "A_total = A - B")]
    [InlineData("A -> 1/2 B", "A_total = A + 2*B")]
    [InlineData("A + M -> B + M", "A_total = A + B; M_total = M")]
    [InlineData("const M \n A + M -> B", "A_total = A + B")]
    [InlineData("A <-> B @ A_total, k", "A_total_2 = A + B")]
    [InlineData("species A in V \n species B in W \n A -> B", "A_total = V*A + W*B")]
    [InlineData("S' = -b*S*I \n I' = I*(b*S - g) \n R' = v \n let v = g*I", "S_total = S + I + R")]
    [InlineData("x' = -eps*(x - y)^2 \n y' = 2*eps*(x^2 - 2*y*x + y^2)", "y_total = y + 2*x")]
    [InlineData("x' = -x \n y' = eps*x", "")]
    [InlineData("0 -> A -> 0", "")]
    public void TheBasisIsTheOneAChemistWouldWrite(string text, string expected) =>
        Assert.Equal(
            expected,
            string.Join("; ", CrnReader.Parse(text).ConservationLaws().Select(law => $"{law.Name} = {law.Expression}"))
        );

    [Fact]
    public void TotalsThatShareTheirLargestMemberAreTakenApart()
    {
        // S + A and S + B would both be S at eps = 0.
        var laws = CrnReader.Parse("S <-> A + B \n small A, B").ConservationLaws();
        Assert.Equal([0, 1], laws.Select(law => law.Scale).Order());
        Assert.Matches("^(A - B|B - A)$", laws.Single(law => law.Scale == 1).Expression.ToString());
    }

    [Fact]
    public void OnRandomNetworksTheLawsAreAGradedBasisOfTheLeftKernel()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            string Side() =>
                string.Join(
                    " + ",
                    Enumerable.Range(0, random.Next(1, 4)).Select(_ => $"{random.Next(1, 3)} X{random.Next(9)}")
                );
            var network = CrnReader.Parse(
                string.Join('\n', Enumerable.Range(0, random.Next(1, 7)).Select(_ => $"{Side()} -> {Side()}"))
            );
            network = network with
            {
                Species = [.. network.Species.Select(species => species with { DeclaredScale = random.Next(3) })],
            };
            var laws = AssertBasis(network);
            var leading = laws.Select(law =>
                law.Weights.Entries.Where(entry => network.Graded.Scales[entry.Key] == law.Scale).ToDictionary()
            );
            Assert.True(laws.Length == RationalMatrix.Independent(leading).Length, $"seed {seed}");
        }
    }

    [Fact]
    public void WhereSpeciesAreMadeOfPartsNoWeightIsNegative()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var lines = Enumerable
                .Range(4, 10)
                .Select(i => $"X{i} <-> X{random.Next(i)} + X{random.Next(i)}")
                .OrderBy(_ => random.Next())
                .ToList();
            Assert.All(
                AssertBasis(CrnReader.Parse(string.Join('\n', lines))),
                law => Assert.True(law.Weights.IsNonNegative, $"seed {seed}")
            );
        }
    }

    [Fact]
    public void ARowOfAThousandEnzymesHasALawForEachAndOneForTheSubstrate()
    {
        var laws = CrnReader
            .Parse(string.Join('\n', Enumerable.Range(0, 1000).Select(i => $"S{i} + E{i} <-> C{i} -> S{i + 1} + E{i}")))
            .ConservationLaws();
        Assert.Equal([.. Enumerable.Repeat(2, 1000), 2001], laws.Select(law => law.Weights.Support.Length).Order());
    }

    [Fact]
    public void TheKernelForLargeTanglesAgreesWithPlainElimination()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            List<IReadOnlyDictionary<int, Rational>> rows =
            [
                .. Enumerable
                    .Range(0, random.Next(4, 14))
                    .Select(_ =>
                        Enumerable
                            .Range(0, 4)
                            .Select(_ => random.Next(12))
                            .Distinct()
                            .ToDictionary(
                                column => column,
                                _ => new Rational((2 * random.Next(2)) - 1, random.Next(9) / 8 + 1)
                            )
                    ),
            ];
            var (found, plain) = (new PeeledKernel(rows, 12, new()), RationalMatrix.Kernel(rows, 12));
            Assert.True(found.IsComplete, $"seed {seed}");
            Assert.Equal(
                [plain.Length, plain.Length],
                [
                    RationalMatrix.Independent(found.Basis).Length,
                    RationalMatrix.Independent([.. found.Basis, .. plain]).Length,
                ]
            );
        }
    }

    [Fact]
    public void ATangleOfExchangesConservesTheNumberOfMolecules()
    {
        var random = new Random(1);
        string Side() => $"X{random.Next(400)} + X{random.Next(400)}";
        var network = CrnReader.Parse(
            string.Join('\n', Enumerable.Range(0, 1600).Select(_ => $"{Side()} -> {Side()}"))
        );
        Assert.Equal(
            Enumerable.Repeat(Rational.One, network.Species.Length),
            Assert.Single(network.ConservationLaws()).Weights.Entries.Values
        );
        Assert.False(network.HasUnlistedLaws());
    }

    [Fact]
    public void EachEnzymeOfALargeTangleKeepsItsTotal()
    {
        var network = CrnReader.Parse(Tangles.Of("enzymes", 3000, seed: 1));
        Assert.Equal(
            1000,
            network.ConservationLaws().Count(law => law.Name[0] is 'E' or 'C' && law.Weights.Support.Length == 2)
        );
        Assert.False(network.HasUnlistedLaws());
    }

    private static ImmutableArray<ConservationLaw> AssertBasis(Network network)
    {
        var index = network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        var columns = network
            .Steps.Select(step => step.Change.ToDictionary(one => index[one.Name], one => one.Coefficient))
            .ToList();
        var laws = network.ConservationLaws();
        Assert.Equal(index.Count - RationalMatrix.Independent(columns).Length, laws.Length);
        Assert.Equal(laws.Length, laws.DistinctBy(law => law.Name).Count());
        Assert.All(
            from law in laws
            from column in columns
            select column.Aggregate(Rational.Zero, (sum, entry) => sum + (law.Weights[entry.Key] * entry.Value)),
            change => Assert.True(change.IsZero)
        );
        return laws;
    }
}
