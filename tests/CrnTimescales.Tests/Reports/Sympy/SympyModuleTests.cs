using CrnTimescales.Foundation;
using CrnTimescales.Reports.Sympy;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports.Sympy;

public class SympyModuleTests
{
    private const string Enzyme = "E + S <-> C @ k1, k-1\nC -> E + P @ k2\n";

    // The residual of the invariance equation must shrink as the first order that the series leave out.
    private const string Invariance = """
        import random, sympy
        from sympy import Rational

        def check_series(m, number=0):
            level, eps = m.levels[number], m.eps
            parts = getattr(level, "parts", {})
            hat = {(value.free_symbols - {eps}).pop(): name for name, value in m.scaled.items()}
            actual = {x: name * x / m.scaled[name] for x, name in hat.items()}
            def whole(f):
                return m.written_out(f, parts).xreplace(actual)
            flow = {c: whole(rate) for c, rate in level.flow.items()}
            state = {x: whole(level.embedding[hat.get(x, x)]) for x in m.species}
            field = {x: whole(m.equations[x]).xreplace({hat.get(y, y): state[y] for y in m.species}) for x in m.species}
            for x in m.species:
                unit = actual.get(x, x) / hat.get(x, x)
                left = sum(state[x].diff(c) * rate for c, rate in flow.items())
                residual = left - field[x] / unit / eps**m.time_shift
                assert not residual.atoms(sympy.Float)
                draw = random.Random(1)
                point = {s: Rational(draw.randint(5, 40), 7)**2 for s in sorted(residual.free_symbols - {eps}, key=str)}
                value = residual.xreplace({**point, eps: Rational(1, 10**30)})
                assert abs(value.evalf(200)) < Rational(1, 10**(30 * level.series_order + 15)), (m.__name__, x)

        """;

    [SympyFact]
    public void TheSeriesSatisfyTheInvarianceEquation() =>
        Python.Check(
            Invariance
                + """
                import enzyme, small, parts, iffl, chain, changed
                for m in enzyme, small, parts, iffl, chain:
                    check_series(m)
                check_series(iffl, 1)
                assert parts.levels[0].parts and chain.time_shift == 1

                from enzyme import *
                level = levels[0]
                law = -k2*E_total*S/(S + (k_m1 + k2)/k1)
                assert sympy.cancel(level.rates[S] - law) == 0
                assert sympy.cancel((eps*level.flow[S].coeff(eps, 1)).subs(scaled) - law) == 0
                assert level.fibres.rows == [E_hat, S, C_hat, P] and level.fibres.basis.shape == (4, 1)
                assert sympy.cancel(level.fibres.matrix[0, 0].subs(eps, 0) + k1*S + k_m1 + k2) == 0
                assert conservation_laws[E_total] == E + C and species == [E, S, C, P]
                assert k1.is_positive and S.is_nonnegative and S.is_positive is None
                assert parameter_values[k2] == Rational(1, 10) and initial_values[E] == Rational(3, 2000000)
                assert changed.scale_changes[0].levels[0].flow
                """,
            Module("enzyme", "analyse", Enzyme + "small E, C\nparam k2 = 0.1\ninit E = 1.5e-6"),
            Module("small", "analyse", Enzyme + "let Km = (k-1 + k2)/k1\nsmall k1"),
            Module("parts", "analyse", Enzyme + "small E, C", "--compact", "--order", "3"),
            Module("iffl", "analyse", Example("paper/iffl")),
            Module("chain", "analyse", Example("course/hydrogen-bromide"), "--order", "1"),
            Module("changed", "analyse", "x' = y - x\ny' = eps*(eps - y^2)")
        );

    [SympyFact]
    public void RateLawsSatisfyTheBalances() =>
        Python.Check(
            """
            import sympy, chain, enzyme
            for m in chain, enzyme:
                steady = {x: m.written_out(value) for x, value in m.intermediates.items()}
                assert steady and m.rates
                for x in m.species:
                    full = m.written_out(m.equations[x]).subs(m.eps, 1).xreplace(steady)
                    assert sympy.simplify(full - m.written_out(m.rates.get(x, sympy.S.Zero))) == 0, x
            assert chain.orders[chain.HBr][chain.H2] == 1 and chain.of == chain.HBr
            assert enzyme.written_out(enzyme.constants["Vmax"]) == enzyme.k2*enzyme.E_total
            """,
            Module("chain", "rate-law", Example("course/hydrogen-bromide")),
            Module("enzyme", "rate-law", Enzyme + "intermediate C")
        );

    [SympyFact]
    public void NamesAreSymbolsAndTitlesAreText() =>
        Python.Check(
            Invariance
                + """"
                import m
                check_series(m)
                assert m.title == 'a """ \\ \' \u03b1; raise SystemExit(1) \U0001F600'
                named = [m.names.get(s, s.name) for s in m.species + m.parameters]
                wanted = "E I S N O Q beta gamma lambda sympy Symbol k-1 H+ \u03b1 alpha \u4e2d levels _sp None R1 graph sum"
                assert sorted(named) == sorted(wanted.split()), named
                assert len(set(m.species + m.parameters)) == len(named)
                assert m.lambda_.name == "lambda" and m.levels[0].chart == "graph"
                assert m.equations[m.E] == -m.beta*m.E + m.gamma*m.I
                assert sympy.lambdify([m.lambda_, m.I], m.lambda_*m.I)(2, 3) == 6
                """",
            Module(
                "m",
                "analyse",
                """"
                title a """ \ ' α; raise SystemExit(1) 😀
                E <-> I @ beta, gamma fast
                I -> S @ lambda slow
                S -> N @ sympy slow
                N -> O @ Symbol slow
                O -> Q @ k-1 slow
                Q -> H+ @ α slow
                H+ -> 中 @ alpha slow
                中 -> levels @ _sp slow
                levels -> R1 @ None slow
                R1 -> graph @ sum slow
                """",
                "--levels",
                "1"
            )
        );

    [SympyFact]
    public void InputsInPiecesAndRegimesAreWritten() =>
        Python.Check(
            """
            from sympy import Rational
            import driven as m
            assert m.inputs.symbols[0].symbol in m.definitions
            rate = m.written_out(m.levels[0].rates[m.y]).subs({m.y: 0, m.eps: 1})
            assert [rate.subs(m.time, t) for t in (1, 7)] == [Rational(1, 3), 2]

            import sympy
            from enzyme import *
            standard = next(one for one in regimes if one.small == [E_total])
            law = k2*E_total*S/(S + (k_m1 + k2)/k1)
            assert sympy.cancel(standard.rates[P] - law) == 0 and standard.stability == "attracting"
            """,
            Module("driven", "analyse", "x' = piecewise(1/3, lt(time, 5), 2) - x\ny' = eps*(x - y)"),
            Module("enzyme", "regimes", Enzyme, "--among", "E_total,k2")
        );

    [SympyFact]
    public void FormulasKeepTheirValuesHoweverLongOrDeep()
    {
        (string Formula, string Value)[] cases =
        [
            ("1/3 + 2^(-1) - 0.1 + 1e-3", "_Q(2203, 3000)"),
            ("-x^2 - 2*3/4*x/(1 + 1)", "-_Q(11, 2)"),
            ("x^(3/2)/sqrt(x)", "2"),
            ("3*gt(x, 1) + geq(x, 3) + and(x, neq(x, 1), not(0)) - xor(leq(x, 2), eq(x, 2))", "4"),
            ("piecewise(1, x - 2, 5, or(lt(x, 0), x), 7)", "5"),
            ("10*quotient(-7, x) + rem(-7, x)", "-31"),
            ("min(x, 3) + max(x, 3) + abs(-x) + ceiling(x/3) + factorial(3) + 4*arctan(1)/pi()", "15"),
            (string.Join(" + ", Enumerable.Repeat("x", 20000)), "40000"),
            (string.Join("*", Enumerable.Repeat("x", 5000)), "2**5000"),
            (new string('(', 300) + "x" + string.Concat(Enumerable.Repeat(" + 1)", 300)), "302"),
            ("1" + new string('0', 5000) + "/x", "10**5000//2"),
        ];
        var formulas = new SympyFormulas();
        var lines = cases.SelectMany<(string Formula, string Value), string>(
            (one, i) =>
            {
                Assert.True(SympyFormulas.IsFormula(one.Formula, name => name == "x"));
                var written = formulas.Write(one.Formula, name => name);
                return [.. formulas.TakeStatements(), $"assert ({written}).subs(x, 2) == {one.Value}, {i}"];
            }
        );

        Python.Check(
            "import sympy as _sp\n_Q, x = _sp.Rational, _sp.Symbol('x', real=True)\n" + string.Join('\n', lines)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("no-flow")]
    [InlineData("x x")]
    [InlineData("x+")]
    [InlineData("x, x")]
    [InlineData("exit(x)")]
    [InlineData("x.x")]
    [InlineData("x) + (x")]
    public void WordsAreNoFormula(string text) => Assert.False(SympyFormulas.IsFormula(text, name => name == "x"));

    [Fact]
    public void TheEndingChoosesItAndTheLibraryWritesTheSame()
    {
        using var folder = new ScratchFolder();
        const string Text = "title Enzyme\n" + Enzyme + "small E, C";
        var network = ReactionNetwork.Parse(Text);

        Crn.Pipe(Text, "analyse", "-", "-o", folder.PathOf("m.py"));

        Assert.Equal(network.Analyse().CreateReport().ToSympy(), File.ReadAllText(folder.PathOf("m.py")));
        Assert.False(network.Check().Report.HasSympy);
        Assert.Throws<InputException>(network.Check().Report.ToSympy);
    }

    [Theory]
    [InlineData("only analyse, rate-law and regimes", "check", "--format", "sympy")]
    [InlineData("only analyse, rate-law and regimes", "timescales", "--format", "sympy")]
    [InlineData("a map is not written", "analyse", "--format", "sympy", "--map", "k1,k2")]
    [InlineData("SymPy has no place", "analyse", "--format", "sympy", "--explain")]
    [InlineData("SymPy has no place", "rate-law", "--format", "sympy", "--exercise")]
    public void WhatHasNoModuleIsRefused(string cause, string command, params string[] options)
    {
        var result = Crn.Pipe(Enzyme, [command, "-", .. options]);

        Assert.Equal((2, ""), (result.Code, result.Output));
        Assert.Contains(cause, result.Error);
    }

    private static string Example(string name) => File.ReadAllText(Repository.PathOf($"networks/{name}.crn"));

    private static (string, string) Module(string name, string command, string network, params string[] options)
    {
        var result = Crn.Pipe(network, [command, "-", "--format", "sympy", .. options]);
        Assert.True(result.Code == 0, result.Error);
        return (name, result.Output);
    }
}
