using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace CrnTimescales.Tests.Playground;

/// <summary>
/// The plainest of static hosts, on this machine. It serves a folder under a path, and neither compresses nor sends any
/// header but the type. The benchmarks use it too.
/// </summary>
internal sealed class StaticHost : IDisposable
{
    private const string Prefix = "/courses/chem%20201/";

    private readonly HttpListener listener;

    public StaticHost(string folder)
    {
        (Folder, (listener, Origin)) = (folder, Listen(tries: 5));
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public string Origin { get; }

    public string Address => Origin + Prefix;

    /// <summary>Another folder is a new version of the site.</summary>
    public string Folder { get; set; }

    /// <summary>Whether to fail the request for a file. The page itself is index.html.</summary>
    public Func<string, bool> Fails { get; set; } = _ => false;

    /// <summary>Each file that was asked for, and its length, or -1 if there is none such.</summary>
    public ConcurrentQueue<(string File, long Length)> Requests { get; } = [];

    /// <summary>After this, the site is offline.</summary>
    public void Dispose() => listener.Close();

    private static (HttpListener, string) Listen(int tries)
    {
        using var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        var origin = $"http://{free.LocalEndpoint}";
        free.Stop();
        var listener = new HttpListener { Prefixes = { origin + "/" } };
        try
        {
            listener.Start();
            return (listener, origin);
        }
        catch (HttpListenerException) when (tries > 1)
        {
            // Another program has taken the port meanwhile.
            return Listen(tries - 1);
        }
    }

    private void Serve()
    {
        while (listener.IsListening)
        {
            try
            {
                var context = listener.GetContext();

                // A task keeps the failure of a browser that hangs up. A response that closes by itself would throw it.
                _ = Task.Factory.StartNew(() => Answer(context), TaskCreationOptions.LongRunning);
            }
            catch (Exception failure)
                when (failure is HttpListenerException or InvalidOperationException or IOException)
            {
                // The host has been closed.
            }
        }
    }

    private void Answer(HttpListenerContext context)
    {
        var path = context.Request.Url!.AbsolutePath;
        var isWithin = path.StartsWith(Prefix, StringComparison.Ordinal);
        var file = path == Prefix ? "index.html" : path[(isWithin ? Prefix.Length : 0)..];
        var content =
            isWithin && File.Exists(Path.Join(Folder, file)) ? File.ReadAllBytes(Path.Join(Folder, file)) : null;
        Requests.Enqueue((file, content?.Length ?? -1));
        context.Response.StatusCode =
            content is null ? 404
            : Fails(file) ? 503
            : 200;
        context.Response.ContentType = Path.GetExtension(file) switch
        {
            ".html" => "text/html",
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "application/octet-stream",
        };
        context.Response.Close(context.Response.StatusCode == 200 ? content! : [.. "No."u8], willBlock: true);
    }
}
