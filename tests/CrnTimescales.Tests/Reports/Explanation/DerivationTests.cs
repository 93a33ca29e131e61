using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports.Explanation;

public class DerivationTests
{
    [Theory]
    [InlineData("course/pre-equilibrium", "1")]
    [InlineData("paper/iffl", "2")]
    public Task Steps(string network, string order) =>
        Verify(Derivation(Repository.Read($"networks/{network}.crn"), "--order", order, "--fibre-order", "0"))
            .UseFileName(network.Split('/')[1]);

    [Theory]
    [InlineData("x' = y\ny' = z - x\nz' = -eps*z", "eigenvalues on the imaginary axis")]
    [InlineData("2A -> B @ k1 fast\n0 -> A @ k2\nB -> 0 @ k3", "eigenvalue 0 occurs more often")]
    [InlineData("0 <-> A @ k1, k-1 fast\n2A -> 0 @ k2", "Here there is none")]
    [InlineData("A -> B @ k1\nB -> A @ k2\nB -> 0 @ k3", "Every term has the same order")]
    public void ARefusalShowsTheStepThatFails(string network, string cause) =>
        Assert.Contains(cause, Derivation(network).ReplaceLineEndings(" "));

    private static string Derivation(string network, params string[] options) =>
        Crn.Pipe(network, ["analyse", "-", "--explain", .. options]).Output.Split("The derivation, step by step\n")[1];
}
