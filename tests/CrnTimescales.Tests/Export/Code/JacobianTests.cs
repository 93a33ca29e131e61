using System.Globalization;
using CrnTimescales.Export;

namespace CrnTimescales.Tests.Export.Code;

/// <summary>Each program's Jacobian, against central differences of its own rates.</summary>
public class JacobianTests
{
    // Every function that has a slope, with pieces, roots, moving exponents and a saturated law.
    private const string Functions = """
        x' = sin(x*y) + cos(z)*tan(x/9) + sinh(y)/cosh(z) + tanh(x) + arcsin(x/9) + arccos(y/9) + arctan(z) - u
        y' = arcsinh(x) + arccosh(2 + z) + arctanh(y/9) + log(x + K)*exp(-z*K) + abs(x - 2*y) + x^y + K^z + rem(5*x, y)
        z' = piecewise(sqrt(x - 9), x > 9, u*y^n, x > 0, 1) + min(x, y*z) + max(x*x, y, 0) + floor(3*x)*y + 1/(x*y)^2 + z^(-0.5)
        A -> B @ rate A^n/(K^n + A^n) + u*A/(K + A)
        2 B -> A @ K
        let u = x*y/(K + z) + sqrt(x*A)
        param K = 0.7, n = 2.5
        init x = 0.4, y = 1.3, z = 0.6, A = 1, B = 2
        """;

    // K^n is beyond any double, so the formula of the slope is no number.
    private const string Steep = "A -> B @ rate A^n/(K^n + A^n)\nparam n = 200, K = 500\ninit A = 500, B = 1";

    private const string Coupled = """
        x' = eps*(1 - x*y + w*v)
        v' = eps*(y - v*w)
        y' = x*exp(-x*y/2) - y + sin(w)/9
        w' = v + sin(y)/2 - 2*w - exp(w)/9
        init x = 3, v = 1, y = 0.1, w = 1
        eps = 0.01
        """;

    /// <summary>Long enough for C to cut its functions into parts, with a sum of all species in many rates.</summary>
    private static string Large
    {
        get
        {
            const int Count = 40;
            var random = new Random(1);
            string Any() => $"X{random.Next(Count)}";
            var all = Enumerable.Range(0, Count).ToList();
            return string.Join(
                '\n',
                [
                    .. Enumerable
                        .Range(0, 200)
                        .Select(k =>
                            (Any(), Any(), Any()) is var (a, b, c) && k % 4 == 0
                                ? $"{a} -> {b} @ rate {k + 1}*{a}*M/(900 + M)*exp(-{c}/9)/(1 + exp(-{a}))"
                                : $"{a} + {b} -> {c} + X0 @ {k + 1}*k"
                        ),
                    $"let M = {string.Join(" + ", all.Select(i => $"{1 + (i % 3)}*X{i}"))}",
                    "param k = 0.001",
                    $"init {string.Join(", ", all.Select(i => $"X{i} = {1 + (i % 5)}"))}",
                ]
            );
        }
    }

    [FactIn(ExportFormat.Python)]
    public void InPython() =>
        Check(
            ExportFormat.Python,
            """
            from model import *
            np.seterr(all="ignore")
            p = parameters()
            x = initial_state(p)
            for j, h in enumerate(np.diag(1e-6*x)):
                for pair in zip(jacobian(0, x, p)[:, j], (rates(0, x + h, p) - rates(0, x - h, p))/(2*h[j])):
                    print(*pair)
            """
        );

    [FactIn(ExportFormat.C)]
    public void InC() =>
        Check(
            ExportFormat.C,
            """
            #include "model.c"
            int main(void) {
                SUNContext context;
                SUNContext_Create(0, &context);
                N_Vector y = N_VNew_Serial(N_VARIABLES, context), up = N_VClone(y), down = N_VClone(y);
                SUNMatrix J = SUNDenseMatrix(N_VARIABLES, N_VARIABLES, context);
                Model *p = model_new();
                model_start(p, NV_DATA_S(y));
                int failed = jacobian(0, y, up, J, p, NULL, NULL, NULL);
                for (int j = 0; j < N_VARIABLES; j++) {
                    double x = NV_Ith_S(y, j), h = 1e-6*x;
                    NV_Ith_S(y, j) = x + h, failed |= rates(0, y, up, p);
                    NV_Ith_S(y, j) = x - h, failed |= rates(0, y, down, NULL);
                    NV_Ith_S(y, j) = x;
                    for (int i = 0; i < N_VARIABLES; i++)
                        printf("%.17g %.17g\n", SM_ELEMENT_D(J, i, j), (NV_Ith_S(up, i) - NV_Ith_S(down, i))/(2*h));
                }
                return failed;
            }

            """
        );

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void InJulia() =>
        Check(
            ExportFormat.Julia,
            """
            M = include_string(Main, split(read("model.jl", String), "if abspath")[1])
            p = M.parameters()
            x = M.initial_state(p)
            J, f = fill(NaN, length(x), length(x)), u -> (du = similar(u); M.rates!(du, u, p, 0); du)
            M.jacobian!(J, x, M.prepare(p), 0)
            for j in eachindex(x)
                h = 1e-6*x.*(eachindex(x) .== j)
                foreach((a, b) -> println(a, " ", b), J[:, j], (f(x + h) - f(x - h))/(2*h[j]))
            end
            """
        );

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void InOctave() =>
        Check(
            ExportFormat.Matlab,
            """
            [~, ~, m] = MODEL([0, 0]);
            p = m.parameters(struct());
            x = m.initial_state(p);
            J = m.jacobian(0, x, m.prepare(p));
            for j = 1:numel(x)
                h = 1e-6*x.*((1:numel(x)).' == j);
                fprintf('%.17g %.17g\n', [J(:, j), (m.rates(0, x + h, p) - m.rates(0, x - h, p))/(2*h(j))].');
            end
            """
        );

    [Fact]
    public void ASumOfAllSpeciesIsOneFurtherColumn()
    {
        var text = ReactionNetwork.Parse(Large).Convert(ModelFormat.C);

        Assert.Contains("double matrix[41*41];", text, StringComparison.Ordinal);
        Assert.Contains("derivatives_part2", text, StringComparison.Ordinal);
    }

    private static void Check(ExportFormat format, string script)
    {
        string[] programs =
        [
            .. new[] { Functions, Steep, Large }.Select(text =>
                ReactionNetwork.Parse(text).Convert((ModelFormat)format)
            ),
            Exports.Export(ReactionNetwork.Parse(Coupled).Model, until: 100, isCode: true).Write(format),
        ];
        Assert.Contains("unknowns", programs[^1], StringComparison.Ordinal);
        foreach (var program in programs)
        {
            var pairs = Programs
                .Output(program, format, script)
                .Select(line =>
                    line.Split(' ').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                )
                .ToList();
            var largest = pairs.Max(pair => Math.Abs(pair[1]));

            Assert.True(largest > 0 && pairs.Count >= 4);
            Assert.All(pairs, pair => Assert.Equal(pair[1], pair[0], (1e-5 * Math.Abs(pair[1])) + (1e-8 * largest)));
        }
    }
}
