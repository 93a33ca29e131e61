using CrnTimescales.Editing;
using CrnTimescales.Expressions;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;
using CrnTimescales.Tests.Numerics;

namespace CrnTimescales.Tests.Language;

public class EventLanguageTests
{
    private const string Base = "A + H+ -> B @ k\nparam k = 1, T = 2\n";

    [Theory]
    [InlineData("at 10: A += 100", null)]
    [InlineData("dose: every 24 from 0 until 240: A += T", null)]
    [InlineData("every T/3 from 2*T + 1, delay 1: A -= T, B = A", null)]
    [InlineData("\"a b\": when A > 2 and B <= 1 or time == 3: [H+] = 0", null)]
    [InlineData("when A != B, also at start, delay T, priority -1, if still true, values from trigger: nothing", null)]
    [InlineData("when not(gt(A, 1)): k = 2*k", null)]
    [InlineData("EVERY 24 : k+=1; A*=2;", "every 24 from 0: k += 1, A = 2*A")]
    [InlineData("when A≥2:k-=1", "when A >= 2: k -= 1")]
    [InlineData("when time >= 5: A /= 2", "at 5: A = A/2")]
    [InlineData("when time >= T: A = 1", null)]
    [InlineData("at: at T: A = 1", null)]
    public void AnEventIsWrittenAsItWasMeantThroughEitherFormat(string typed, string? written)
    {
        var network = CrnReader.Parse(Base + typed);
        foreach (var read in new[] { network, NetworkFile.Read(SbmlWriter.Write(network), "model.xml").Network })
        {
            Assert.Contains(written ?? typed, CrnWriter.Write(read).Split('\n'));
        }
    }

    [Theory]
    [InlineData("at + when -> every @ from\ninit at = 1, when = 2", "at when every")]
    [InlineData("at -> B\nwhen <-> B\nevery => B", "at B when every")]
    [InlineData("at 300K: A -> B @ k\nwhen hot: B => C\nevery step: C = D @ k, k", "A B C D")]
    [InlineData("at 300K: A <= B\nat 400K: A ==> C\nat -> D (1)", "A B C at D")]
    [InlineData("at' = -when*at\nwhen = 2\nparam: every := 1, until := 2", "at")]
    [InlineData("at dx/dt = and - or + nothing + priority", "x")]
    [InlineData("title at 10: D += 1\nA -> B", "A B")]
    public void TheWordsOfEventsAreStillNames(string text, string species)
    {
        var network = CrnReader.Parse(text);
        Assert.Empty(network.Events);
        Assert.Equal(species.Split(' ').Order(), network.Species.Select(one => one.Name).Order());
    }

    [Fact]
    public void TheyAreNamesWithinEventsToo() =>
        Assert.Equal(
            [3, 1],
            Models.End(
                "at' = 0\nnothing' = 0\nparam from = 1, until = 3, and = 2\n"
                    + "every from from from until until: at += 1\nwhen at > and and and > from: nothing = 1",
                5
            )
        );

    [Fact]
    public void RandomEventsAreReadBackAsThemselves()
    {
        static string Value(Expr? formula) => formula is null ? "" : $"{Arithmetic.Of(formula) + 0.0:G7}";
        static IEnumerable<string> Described(Network network) =>
            network.Events.Select(one =>
                $"{one.Label} {Value(one.Trigger)} {one.Schedule is null} {Value(one.Schedule?.Period)} "
                + $"{Value(one.Delay)} {Value(one.Priority)} {one.IsPersistent} {one.FiresAtStart} "
                + $"{one.UsesTriggerValues} {string.Concat(one.Assignments.Select(set => set.Target + Value(set.Value)))}"
            );
        for (var seed = 0; seed < 150; seed++)
        {
            var (network, random) = (new RandomNetworks(seed).Next() with { Charts = [] }, new Random(seed));
            var names = network.Names().ToList();
            string Name() => names[random.Next(names.Count)];
            Expr Formula() => (random.Next(1, 4) * Expr.Symbol(Name())) + random.Next(2);
            bool Toss() => random.Next(2) == 0;
            var first = new Event(Name(), Expr.Call(Function.Eq + random.Next(6), Formula(), Formula()), [])
            {
                Assignments =
                [
                    .. network.Species.Where(_ => Toss()).Select(one => new EventAssignment(one.Name, Formula())),
                ],
                Delay = Toss() ? Formula() : null,
                Priority = Toss() ? Formula() : null,
                IsPersistent = Toss(),
                FiresAtStart = Toss(),
                UsesTriggerValues = Toss(),
            };
            var times = new Schedule(Formula(), Formula(), Toss() ? Formula() : null);
            network = network with
            {
                Events =
                [
                    first,
                    first with
                    {
                        Label = "event2",
                        Trigger = times.Trigger,
                        FiresAtStart = true,
                        IsPersistent = true,
                    },
                ],
            };
            foreach (var text in new[] { CrnWriter.Write(network), SbmlWriter.Write(network) })
            {
                Assert.Equal(Described(network), Described(NetworkFile.Read(text, $"seed {seed}").Network));
            }
        }
    }

    [Fact]
    public void AnEditorRenamesAndFormatsWithinEvents()
    {
        const string Text = "A -> 0 @ 1\nwhen A<1 :A+=2\n";
        static string After(IEnumerable<TextChange> changes) =>
            changes
                .Reverse()
                .Aggregate(Text, (text, one) => text[..one.Range.Start] + one.NewText + text[one.Range.End..]);
        var document = SourceDocument.Parse(Text);

        Assert.Equal("at -> 0 @ 1\nwhen at<1 :at+=2\n", After(document.Rename(0, "at").Changes));
        Assert.Equal("A -> 0 @ 1\nwhen A < 1: A += 2\n", After(document.Format()));
    }

    [Fact]
    public void TimesAndAmountsTakeUnits()
    {
        var network = CrnReader.Parse(
            "A -> 0 @ k\nparam k = 1 /h\nunits mM, min\nevery 2 h from 30 s until 1 d, delay 6 s: A += 500 uM\n"
                + "when A > 1 M and time < 1 h: k = 1 /s"
        );
        var lines = CrnWriter.Write(network).Split('\n');

        Assert.Contains("every 120 from 0.5 until 1440, delay 0.1: A += 0.5", lines);
        Assert.Contains("when A > 1000 and time < 60: k = 60", lines);
        Assert.Equal(2, CrnReader.Parse(string.Join('\n', lines)).Events.Length);
    }

    [Fact]
    public void AFixedSpeciesThatAnEventSetsIsStillNotUsedUp() =>
        Assert.Equal([3, 2], Models.End("2 M -> B @ 1/2\nconst M = 0\nat 1: M = 2", 2.5).Select(x => Math.Round(x, 9)));
}
