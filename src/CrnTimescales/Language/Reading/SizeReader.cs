using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Gives their sizes to the parameters and totals after <c>small</c>, once the network is known.</summary>
internal static class SizeReader
{
    /// <exception cref="InputException">A name is none that can be small.</exception>
    public static Network Resolve(Network network, FileContents file)
    {
        var scales = new Dictionary<string, int>();
        foreach (var (name, given) in file.Scales.Where(one => !file.IsVariable(one.Key)))
        {
            var isNamed = file.Definitions.ContainsKey(name) || network.Parameters.Any(one => one.Name == name);
            if (!isNamed && network.ConservationLaws().All(law => law.Name != name))
            {
                ReportUnknown(file, name, given.Place, network.ConservationLaws().Select(law => law.Name));
                continue;
            }

            var read = Outcome.Of(
                () => SmallNames.Scales(network, [(name, (int)given.Value.Value.Numerator)]),
                StopKind.BadInput
            );
            if (read.Stop is { } stop)
            {
                file.Report(given.Place, Problem.TwoRoles, stop.Message, stop.Remedy!);
            }

            foreach (var (member, order) in read.Value ?? [])
            {
                scales[member] = Math.Max(order, scales.GetValueOrDefault(member));
            }
        }

        file.Log.ThrowIfErrors();
        network =
            scales.Count == 0
                ? network
                : network with
                {
                    Species =
                    [
                        .. network.Species.Select(one =>
                            one with
                            {
                                DeclaredScale = Math.Max(one.DeclaredScale, scales.GetValueOrDefault(one.Name)),
                            }
                        ),
                    ],
                    Parameters =
                    [
                        .. network.Parameters.Select(one =>
                            one with
                            {
                                DeclaredScale = scales.GetValueOrDefault(one.Name),
                            }
                        ),
                    ],
                };
        return scales.Count > 0 && SizeChecks.Refusal(network) is var (culprit, cause, remedy)
            ? throw file.Scales[culprit].Place.Refuse(Problem.NoGrading, cause, remedy)
            : network;
    }

    public static void ReportUnknown(FileContents file, string name, Place place, IEnumerable<string> totals)
    {
        if (
            Spelling.Nearest(name, file.Species.Keys) is null
            && Spelling.Nearest(name, [.. totals, .. file.Uses.Keys, .. file.Declared.Keys]) is { } meant
        )
        {
            var cause = $"no species, parameter or conserved total is named '{name}'; did you mean '{meant}'?";
            file.Report(place, Problem.UnknownSpecies, cause, place.Write(meant));
        }
        else
        {
            file.ReportUnknownSpecies(name, place);
        }
    }
}
