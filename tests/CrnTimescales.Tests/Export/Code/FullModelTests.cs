using CrnTimescales.Export;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Export.Code;

/// <summary>The full model as code, and what a user's script does with a program.</summary>
public class FullModelTests
{
    // A rule without a closed form whose root changes its sign, events of time and of state, and a start in formulas.
    private const string Mixed = """
        A -> B @ rate k*A*(2 + z)
        B -> 0 @ 0.1
        z: 0 = z + sin(z)/2 - (A - 1)
        dose: every 7 from 3: A += Dose
        spill: when B > 2, delay 0.5: B = B/2
        param k = 0.2, Dose = 1.5, V = 2
        init A = Dose/V, B = 2*A
        """;

    private const string Enzyme =
        "small E, C\nE + S <-> C @ k1, km\nC -> E + P @ k2\nparam k1 = 2, km = 1, k2 = 1\ninit S = 2, E = 0.01\neps = 0.01";

    [FactIn(ExportFormat.Python)]
    public void InPython() =>
        Check(
            ExportFormat.Python,
            """
            from model import *
            warnings.showwarning = lambda message, *_: print(message)
            run = lambda p: print(simulate([0, 100], p)[-1, SPECIES.index("P")])
            run(parameters(S_0=3))
            p = parameters(S_0=50)
            run(p)
            p.k2 = 2.0
            run(p)
            """
        );

    [FactIn(ExportFormat.C)]
    public void InC() =>
        Check(
            ExportFormat.C,
            """
            #include <stdio.h>
            #undef stderr
            #define stderr stdout
            #include "model.c"
            static void run(Model *p) {
                double times[] = {100}, row[N_SPECIES];
                if (simulate(p, 1, times, NULL, 1e-8, 1e-12, row)) exit(1);
                for (int i = 0; SPECIES[i]; i++) if (!strcmp(SPECIES[i], "P")) printf("%.9g\n", row[i]);
            }
            int main(void) {
                Model *p = model_new();
                int flags = model_set(p, "S_0", 3);
                run(p);
                flags += model_set(p, "S_0", 50);
                run(p);
                flags += model_set(p, "k2", 2);
                run(p);
                p->quiet = 1;
                return flags != 2 || model_set(p, "none", 1) != -1 || model_get(p, "k2") != 2;
            }

            """
        );

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void InJulia() =>
        Check(
            ExportFormat.Julia,
            """
            include("model.jl")
            using Logging
            using .ReducedModel: parameters, simulate, SPECIES
            global_logger(SimpleLogger(stdout))
            go(p) = println(simulate([0, 100]; p)[end, findfirst(==("P"), SPECIES)])
            go(parameters(S_0 = 3))
            p = parameters(S_0 = 50)
            go(p)
            go(merge(p, (; k2 = 2)))
            """
        );

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void InOctave() =>
        Check(
            ExportFormat.Matlab,
            """
            for changes = {struct('S_0', 3), struct('S_0', 50), struct('S_0', 50, 'k2', 2)}
                said = evalc('[~, values, m] = MODEL([0, 100], changes{1});');
                if ~isfield(changes{1}, 'k2'), fprintf('%s', regexp(said, 'S_0 = [^\n]*\n', 'match', 'once')); end
                fprintf('%.9g\n', values(end, strcmp(m.species_names, 'P')));
            end
            """
        );

    [Theory]
    [InlineData("A -> 0 @ rate delay(A, 2)\ninit A = 1", "has a delay, 'delay(A, 2)'")]
    [InlineData("x' = -z\nz: 0 = z + sin(z)/2 - 1\ninit x = z", "a value at time 0 needs z")]
    public void WhatCodeCannotHoldIsRefusedByName(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.ThrowsAny<CrnException>(() => ReactionNetwork.Parse(text).Convert(ModelFormat.C)).Message,
            StringComparison.Ordinal
        );

    [FactIn(ExportFormat.C)]
    public void NamesOfTheLanguageAndItsLibrariesAreSafeInC()
    {
        string[] names =
        [
            "int",
            "double",
            "NAN",
            "EOF",
            "I",
            "errno",
            "M_PI",
            "CV_BDF",
            "N_VARIABLES",
            "Model",
            "work",
            "rates",
            "pow",
            "u1",
            "stdout",
        ];
        var steps = names.Zip(
            names.Skip(1),
            (a, b) => $"\"{a}\" -> \"{b}\" @ rate static*\"{a}\"^given/(1 + RAND_MAX)"
        );
        var network = ReactionNetwork.Parse(
            $"{string.Join('\n', steps)}\n\"a??/\" -> 0 @ 1\nparam static = 1, given = 1.5, RAND_MAX = 1\ninit {string.Join(", ", names.Select(name => $"\"{name}\" = 1"))}, \"a??/\" = 1"
        );
        var (_, rows) = Programs.Run(network.Convert(ModelFormat.C), ExportFormat.C, 20);

        Assert.InRange(Exports.Error(network.Model, rows, 20), 0, 1e-3);
    }

    private static void Check(ExportFormat format, string script)
    {
        var mixed = ReactionNetwork.Parse(Mixed);
        Assert.InRange(
            Exports.Error(mixed.Model, Programs.Run(mixed.Convert((ModelFormat)format), format, 20).Rows, 20),
            0,
            1e-5
        );

        var reduced = ReactionNetwork
            .Parse(Enzyme)
            .Reduce(
                new()
                {
                    Format = (ModelFormat)format,
                    Until = 100,
                    Vary = ["S=1..4"],
                }
            );
        var lines = Programs.Output(reduced.Text, format, script).ToList();
        var values = lines
            .Where(line => char.IsAsciiDigit(line[0]))
            .Select(line => Rational.Parse(line).ToDouble())
            .ToList();

        // The first run is inside the range, so its value comes before the one warning.
        Assert.Matches("S_0 = 50(.0)? is outside 1 to 4", lines[1]);
        Assert.Single(lines, line => line.Contains("outside", StringComparison.Ordinal));
        foreach (var (value, (start, k2)) in values.Zip([(3, 1), (50, 1), (50, 2)]))
        {
            var full = ReactionNetwork.Parse(Enzyme.Replace("S = 2", $"S = {start}").Replace("k2 = 1", $"k2 = {k2}"));
            Assert.Equal(1, value / Exports.Table(full.Model, 100, ["P"])[^1][0], 0.01);
        }

        Assert.Equal(3, values.Count);
    }
}
