using CrnTimescales.Algebra;
using CrnTimescales.Algebra.Roots;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Algebra;

public class PolynomialSystemTests
{
    /// <summary>
    /// u² = a and v² = b have known roots, for linear forms u and v. Multiples of each equation are added to the other,
    /// and one may be squared, which hides them and changes none.
    /// </summary>
    [Fact]
    public void PlantedRootsAreFoundOnceEach()
    {
        var random = new Random(7);
        for (var trial = 0; trial < 40; trial++)
        {
            var ring = new Ring(new Budget());
            int[] unknowns = [ring.Add("x"), ring.Add("y")];
            var (x, y) = (ring.Variable(0), ring.Variable(1));
            var (a, b, p, q) = (random.Next(-1, 9), random.Next(-1, 9), random.Next(0, 3), random.Next(-2, 1));
            var f = ((x + (ring.Constant(p) * y)).Pow(2) - ring.Constant(a)).Pow(random.Next(1, 3));
            var g = (y + (ring.Constant(q) * x)).Pow(2) - ring.Constant(b);
            f += g * (x + ring.Constant(random.Next(5)));
            g += f * ring.Constant(random.Next(3));
            static IEnumerable<double> Roots(int square) =>
                square < 0 ? [] : new[] { Math.Sqrt(square), 0 - Math.Sqrt(square) }.Distinct();
            var expected = (
                from u in Roots(a)
                from v in Roots(b)
                select (X: (u - (p * v)) / (1 - (p * q)), Y: (v - (q * u)) / (1 - (p * q)))
            ).ToList();

            var system = new PolynomialSystem(ring, new HashSet<int>());
            var found = (
                from points in system.Solve([f.Numerator, g.Numerator], [], unknowns)
                from point in points.RealPoints()
                select (X: point.ValueOf(x)!.Value.ToDouble(), Y: point.ValueOf(y)!.Value.ToDouble())
            ).ToList();

            Assert.False(system.HasFreeVariable);
            Assert.True(expected.Count == found.Count, $"trial {trial}: {f} and {g}");
            Assert.All(
                expected,
                one => Assert.Contains(found, other => Math.Abs(one.X - other.X) + Math.Abs(one.Y - other.Y) < 1e-12)
            );
        }
    }
}
