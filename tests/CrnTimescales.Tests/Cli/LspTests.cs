using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CrnTimescales.Cli.Lsp;

namespace CrnTimescales.Tests.Cli;

/// <summary>What no client library would send. editors/vscode/test has the sessions with a real one.</summary>
public class LspTests
{
    private const string Initialize = """{"id":1,"method":"initialize"}""";
    private const string Shutdown = """{"id":"end","method":"shutdown"}""";
    private const string Exit = """{"method":"exit"}""";

    [Theory]
    [InlineData(0, "1 end", Initialize, Shutdown, Exit, Initialize)]
    [InlineData(0, "1 end", Initialize, Shutdown)]
    [InlineData(1, "1", Initialize, Exit)]
    [InlineData(1, "")]
    [InlineData(1, "end:-32002", Shutdown, Exit)]
    [InlineData(0, "1 1:-32600 end end:-32600", Initialize, Initialize, Shutdown, Shutdown)]
    public void ASessionHasItsOrderAndItsExitCode(int code, string answers, params string[] messages)
    {
        var result = Serve(messages);
        Assert.Equal((code, answers, ""), (result.Code, Answers(result), result.Error));
    }

    [Theory]
    [InlineData("{bad ₂", ":-32700")]
    [InlineData("", ":-32700")]
    [InlineData("[1]", ":-32600")]
    [InlineData("null", ":-32600")]
    [InlineData("""{"id":2,"method":7}""", "2:-32600")]
    [InlineData("""{"id":2,"method":"\ud835"}""", "2:-32601")]
    [InlineData("""{"id":"\ud835","method":"none"}""", ":-32600")]
    [InlineData("""{"id":2,"method":"textDocument/hover"}""", "2:-32602")]
    [InlineData("""{"id":2,"method":"textDocument/hover","params":{"textDocument":{"uri":"b"}}}""", "2:-32602")]
    [InlineData(
        """{"id":2,"method":"textDocument/hover","params":{"textDocument":{"uri":"a"},"position":{"line":-1}}}""",
        "2:-32602"
    )]
    [InlineData(
        """{"id":2,"method":"textDocument/hover","params":{"textDocument":{"uri":"a"},"position":{"line":1e99,"character":0}}}""",
        "2"
    )]
    [InlineData("""{"method":"textDocument/didChange","params":{"contentChanges":[]}}""", "")]
    [InlineData("""{"method":"$/cancelRequest","params":{"id":9}}""", "")]
    [InlineData("""{"method":"$/unknown"}""", "")]
    public void AMalformedMessageSpoilsOnlyItself(string message, string answer)
    {
        const string Open =
            """{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"a","text":"A -> \ud835"}}}""";
        var result = Serve(Initialize, Open, message, Shutdown, Exit);
        Assert.Equal((0, $"1 {answer} end".Replace("  ", " ")), (result.Code, Answers(result)));
        Assert.Contains("CRN002", result.Output);
    }

    [Fact]
    public void AMessagePastTheLimitIsSkipped() =>
        Assert.Equal(":-32600 1", Answers(Serve(new string(' ', RpcChannel.MostBytes + 1), Initialize)));

    [Theory]
    [InlineData("Content-Length: -1\r\n\r\n", 2)]
    [InlineData("Content-Length: many\r\n\r\n", 2)]
    [InlineData("Content-Length: 50\r\n\r\n{", 1)]
    public void InputWithoutFramesEndsTheServer(string input, int code)
    {
        var result = Crn.Pipe(input, "lsp");
        Assert.Equal((code, "", code == 2), (result.Code, result.Output, result.Error.Contains("Content-Length")));
    }

    private static ToolResult Serve(params string[] messages) =>
        Crn.Pipe(
            string.Concat(
                messages.Select(one =>
                    $"content-length:{Encoding.UTF8.GetByteCount(one)}\r\nContent-Type: x\r\n\r\n{one}"
                )
            ),
            "lsp"
        );

    // Each answer's id, and its code if it is an error.
    private static string Answers(ToolResult result) =>
        string.Join(
            ' ',
            from body in Regex.Split(result.Output, @"Content-Length: \d+\r\n\r\n").Skip(1)
            let message = JsonNode.Parse(body)!
            where message["method"] is null
            select $"{message["id"]}:{message["error"]?["code"]}".TrimEnd(':')
        );
}
