using System.Runtime.InteropServices;

namespace CrnTimescales.Benchmarks;

/// <summary>An exported file, compiled and loaded.</summary>
internal sealed class ExportedC
{
    private const int Rows = 21;

    private readonly Simulate simulate;
    private readonly nint model;
    private readonly SetValue set;

    public ExportedC(string source, double until)
    {
        var (home, library) = (
            Environment.GetEnvironmentVariable("SUNDIALS") ?? "/usr",
            Path.ChangeExtension(source, ".so")
        );
        string[] core = File.Exists($"{home}/include/sundials/sundials_core.h") ? ["-lsundials_core"] : [];
        Run.Of(
            "cc -O2 -shared -fPIC -fno-semantic-interposition",
            [
                source,
                "-o",
                library,
                $"-I{home}/include",
                $"-L{home}/lib",
                $"-Wl,-rpath,{home}/lib",
                "-lsundials_cvode",
                .. core,
                "-lm",
            ]
        );
        var handle = NativeLibrary.Load(library);
        int Count(string list) =>
            Enumerable
                .Range(0, int.MaxValue)
                .First(k => Marshal.ReadIntPtr(NativeLibrary.GetExport(handle, list), k * nint.Size) == 0);
        simulate = Marshal.GetDelegateForFunctionPointer<Simulate>(NativeLibrary.GetExport(handle, "simulate"));
        model = Marshal.GetDelegateForFunctionPointer<New>(NativeLibrary.GetExport(handle, "model_new"))();
        (Variables, Species) = (Count("VARIABLES"), Count("SPECIES"));
        set = Marshal.GetDelegateForFunctionPointer<SetValue>(NativeLibrary.GetExport(handle, "model_set"));
        Times = [.. Enumerable.Range(0, Rows).Select(k => until * k / (Rows - 1))];
    }

    private delegate nint New();

    private delegate int SetValue(nint model, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, double value);

    private delegate int Simulate(
        nint model,
        int count,
        double[] times,
        nint start,
        double rtol,
        double atol,
        [Out] double[] rows
    );

    public int Variables { get; }

    public int Species { get; }

    /// <summary>Those of the rows.</summary>
    public double[] Times { get; set; }

    public void Set(string name, double value)
    {
        if (set(model, name, value) < 0)
        {
            throw new RunFailedException($"the export has no parameter {name}");
        }
    }

    /// <summary>Every species at every time, row after row, or null if the run fails.</summary>
    public double[]? Solve(double rtol, double atol)
    {
        var rows = new double[Times.Length * Species];
        return simulate(model, Times.Length, Times, 0, rtol, atol, rows) == 0 ? rows : null;
    }
}
