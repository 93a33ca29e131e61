using System.Runtime.InteropServices;

namespace CrnTimescales.Benchmarks;

/// <summary>SUNDIALS' CVODE on a model in C, compiled for this machine and loaded into this process.</summary>
internal sealed class Cvode
{
    private static readonly string[] Libraries = ["cvode", "nvecserial", "core"];

    private readonly RunCvode run;

    /// <param name="model">C that defines <c>rates</c> and <c>jacobian</c>, as CVODE calls them.</param>
    /// <remarks>SUNDIALS 7 is sought under $SUNDIALS, and then where the compiler looks.</remarks>
    public Cvode(string model)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var (source, library) = (
                Path.Combine(folder.FullName, "model.c"),
                Path.Combine(folder.FullName, "model.so")
            );
            File.WriteAllText(
                source,
                model + File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "cvode_driver.c"))
            );
            string[] places = Environment.GetEnvironmentVariable("SUNDIALS") is { } home
                ? [$"-I{home}/include", $"-L{home}/lib", $"-Wl,-rpath,{home}/lib"]
                : [];
            Run.Of(
                "cc -O2 -march=native -shared -fPIC",
                [source, "-o", library, .. places, .. Libraries.Select(name => "-lsundials_" + name), "-lm"]
            );
            run = Marshal.GetDelegateForFunctionPointer<RunCvode>(
                NativeLibrary.GetExport(NativeLibrary.Load(library), "run_cvode")
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private delegate int RunCvode(
        int size,
        int below,
        int above,
        double relative,
        double absolute,
        int count,
        in double times,
        in double start,
        ref double rows
    );

    /// <summary>The diagonals that hold the Jacobian, if it is to be banded.</summary>
    public (int Below, int Above)? Band { get; init; }

    /// <summary>Fills the rows, one after another, and says whether CVODE reached the last time.</summary>
    public bool Solve(double[] start, double[] times, double relative, double absolute, Span<double> rows)
    {
        var (below, above) = Band ?? (-1, -1);
        rows = rows[..(start.Length * times.Length)];
        return run(start.Length, below, above, relative, absolute, times.Length, in times[0], in start[0], ref rows[0])
            >= 0;
    }
}
