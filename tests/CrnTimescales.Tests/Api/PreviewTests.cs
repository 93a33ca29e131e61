namespace CrnTimescales.Tests.Api;

public class PreviewTests
{
    [Theory]
    [InlineData("michaelis-menten")]
    [InlineData("hydrogen-bromide")]
    [InlineData("hydrogen-oxygen")]
    [InlineData("competitive-inhibition")]
    [InlineData("langmuir-hinshelwood")]
    [InlineData("chapman")]
    public void APreviewStartsAsTheReportDoesAndChangesNothing(string name)
    {
        var text = ExampleLibrary.Find(name)!.Text;
        var preview = new Keeper();
        var whole = ReactionNetwork.Parse(text).FindRateLaw(new() { Preview = preview }).Report.ToString();
        Assert.Equal(ReactionNetwork.Parse(text).FindRateLaw().Report.ToString(), whole);
        Assert.StartsWith(preview.Text, whole);
        Assert.Contains("/dt =", preview.Text);
    }

    private sealed class Keeper : IProgress<Report>
    {
        public string Text { get; private set; } = "";

        public void Report(Report value) => Text = value.ToString();
    }
}
