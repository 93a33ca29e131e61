using CrnTimescales.Expressions;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Tests.Language;

namespace CrnTimescales.Tests.Networks;

public class FluxTests
{
    [Theory]
    [InlineData("A <-> B @ a, b", "0 R1 a*A - b*B")]
    [InlineData("A <-> B @ a slow, b fast", "0 R1- b*B; 1 R1+ a*A")]
    [InlineData("x' = 2*(1 - eps*x) + eps^2/(1 + eps)", "0 x 2; 1 x -2*x; 2 x 1/(1 + eps)")]
    [InlineData("eps*dx/dt = -x", "-1 x -x")]
    public void TermsAreSortedByTheirOrder(string text, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                "; ",
                CrnReader
                    .Parse(text)
                    .Graded.Fluxes.Select(flux => FormattableString.Invariant($"{flux.Order} {flux.Label} {flux.Rate}"))
            )
        );

    [Fact]
    public void TheFluxesAddUpToTheField()
    {
        foreach (var network in Enumerable.Range(0, 200).Select(seed => new RandomNetworks(seed).Next()))
        {
            var fluxes = network.Graded.Fluxes;
            foreach (var (species, side) in network.Species.Zip(network.RightHandSides()))
            {
                var shares = fluxes.SelectMany(flux =>
                    flux.Change.Where(one => one.Name == species.Name)
                        .Select(one => one.Coefficient * Expr.Power(Expr.Eps, flux.Order) * flux.Rate)
                );
                Arithmetic.AssertClose(
                    Arithmetic.Of(side),
                    Arithmetic.Of(Expr.Sum(shares) / (species.Volume ?? Expr.One))
                );
            }
        }
    }
}
