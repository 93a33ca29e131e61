using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Reflection;
using System.Runtime.Loader;

namespace CrnTimescales.Playground;

/// <summary>Downloads an assembly or a script when the library first needs it, as MSAGL for a picture.</summary>
internal static class LateParts
{
    public static void Register()
    {
        AssemblyLoadContext.Default.Resolving += Load;
        AppContext.SetData("CrnTimescales.Assets", (Func<string, Stream>)Open);
    }

    private static MemoryStream Open(string name) => new(Imports.Download(name) ?? throw new FileNotFoundException(name));

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "It was trimmed together with the rest.")]
    private static Assembly? Load(AssemblyLoadContext context, AssemblyName name)
    {
        if (Imports.Download($"{name.Name}.dll") is not { } packed)
        {
            return null;
        }

        using var content = new MemoryStream();
        new GZipStream(new MemoryStream(packed), CompressionMode.Decompress).CopyTo(content);
        content.Position = 0;
        return context.LoadFromStream(content);
    }
}
