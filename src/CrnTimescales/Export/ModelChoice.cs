using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Export;

/// <summary>Which of the models that were built is written.</summary>
internal static class ModelChoice
{
    // The smallest model stays unless another is shorter than this share of it. An exact one has the user's named
    // constants.
    private const double ClearlyShorter = 0.7;

    /// <summary>The one with the fewest equations and the shortest flow. It settles which species are the variables.</summary>
    public static ExportedModel? Smallest(IEnumerable<ExportedModel> models) =>
        Passing(models).MinBy(one => (Soundness(one), one.Model.Equations, one.FlowSize));

    /// <summary>The best to read and to use among those that can stand in for the smallest.</summary>
    public static ExportedModel Plainest(IEnumerable<ExportedModel> models, ExportedModel smallest)
    {
        var names = Variables(smallest.Model);
        bool IsAlike(ExportedModel one) => names.ToHashSet().SetEquals(Variables(one.Model));
        var best = Passing(models)
            .Where(one => KeepsVariables(smallest) ? IsAlike(one) : one.Model.Equations <= smallest.Model.Equations)
            .MinBy(one =>
                (
                    Soundness(one),
                    (one.Model.Start is null, one.Start?.Negative.IsEmpty == false, !one.Model.KeepsLaws),
                    !one.Model.HasPlainVariables,
                    !IsAlike(one),
                    one.Model.Network.Reactions.IsEmpty,
                    one.Model.Size * (ReferenceEquals(one, smallest) ? ClearlyShorter : 1)
                )
            )!;
        if (!IsAlike(best))
        {
            return best;
        }

        var model = best.Model;
        int[] order = [.. names.Select(name => Variables(model).IndexOf(name))];
        return best with
        {
            Model = model with
            {
                Network = model.Network with { Species = [.. order.Select(k => model.Network.Species[k])] },
                Coordinates = [.. order.Select(k => model.Coordinates[k])],
            },
        };
    }

    /// <summary>
    /// Whether a model in its place must have its variables. Scripts give the start of code by their places, whereas
    /// a file's species are all read by name.
    /// </summary>
    public static bool KeepsVariables(ExportedModel smallest) =>
        smallest.Model.AreVariablesSpecies && (smallest.Options.FileLimits is null || smallest.Model.KeepsLaws);

    public static List<string> Variables(ReducedModel model) => [.. model.Network.Species.Select(one => one.Name)];

    private static IEnumerable<ExportedModel> Passing(IEnumerable<ExportedModel> models) =>
        models.Where(one => !one.IsMeasured || one.Start!.Error <= one.Options.Tolerance);

    private static (double, bool, bool, bool, bool) Soundness(ExportedModel one) =>
        (
            !one.IsMeasured && one.Start?.Error > one.Options.Tolerance ? one.Start.Error : 0,
            !one.Model.Held.IsEmpty,
            one.Model.Implicit is not null,
            !one.Model.Leaving.IsEmpty && one.Model.Fibres!.Drift is null,
            one.Model.Start == StartKind.Copied && one.Full.Species.Any(species => species.Initial is not null)
        );
}
