using CrnTimescales.Export;

namespace CrnTimescales.Tests.Export.Code;

/// <summary>At its own values the model is silent. With a total below what the variable holds, a product is negative.</summary>
public class NegativeStartTests
{
    [FactIn(ExportFormat.Python)]
    public void PythonWarns() =>
        Check(
            ExportFormat.Python,
            """
            import sys, model
            sys.stderr = sys.stdout
            model.simulate([0, 1])
            print("changed")
            model.simulate([0, 1], model.parameters(S_total=1))
            """
        );

    [FactIn(ExportFormat.C)]
    public void CWarns() =>
        Check(
            ExportFormat.C,
            """
            #include <stdio.h>
            #undef stderr
            #define stderr stdout
            #include "model.c"
            int main(void) {
                double times[] = {0, 1}, rows[2*N_SPECIES];
                Model *p = model_new();
                simulate(p, 2, times, NULL, 1e-8, 1e-12, rows);
                puts("changed");
                model_set(p, "S_total", 1);
                return simulate(p, 2, times, NULL, 1e-8, 1e-12, rows);
            }
            """
        );

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void JuliaWarns() =>
        Check(
            ExportFormat.Julia,
            """
            include("model.jl")
            using Logging
            global_logger(SimpleLogger(stdout))
            ReducedModel.simulate([0, 1])
            println("changed")
            ReducedModel.simulate([0, 1]; p = ReducedModel.parameters(S_total = 1))
            """
        );

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void OctaveWarns() =>
        Check(
            ExportFormat.Matlab,
            """
            fprintf('%schanged\n', evalc('t = MODEL([0, 1]);'));
            fprintf('%s', evalc('t = MODEL([0, 1], struct(''S_total'', 1));'));
            """
        );

    private static void Check(ExportFormat format, string script)
    {
        var program = Exports.Export(Exports.Example("briggs-haldane"), 1, isCode: true).Write(format);
        var lines = Programs.Output(program, format, script);

        Assert.Equal("changed", lines[0]);
        Assert.Contains("a species starts below 0", lines[1]);
    }
}
