using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Search;

namespace CrnTimescales.Reduction.Regimes;

/// <summary>Recognises the regimes of the textbooks by what is fast in them, and never by a name in the file.</summary>
internal sealed class RegimeNames
{
    private readonly RegimeScope scope;
    private readonly MassActionScheme? scheme;
    private readonly List<Moiety> pools;

    public RegimeNames(RegimeScope scope)
    {
        var plain = scope.Plain;
        this.scope = scope;
        scheme = scope.Kept.IsEmpty
            ? plain.Variables.Budget.Try(Allowance.Description, () => MassActionScheme.Of(plain)).Value
            : null;
        pools = scheme is null ? [] : [.. Pools(scheme)];
    }

    public KnownRegime? Of(ImmutableArray<string> small, Level level) =>
        scheme is null || level.Order is null
            ? null
            : level.Graded.Variables.Budget.Try(Allowance.OneSplit, () => Of(scheme, small, level)).Or(null);

    private KnownRegime? Of(MassActionScheme steps, ImmutableArray<string> small, Level level)
    {
        var transfer = new Transfer(level, scope.Plain);
        bool Vanishes(RationalFunction f) => transfer.Of(f) is { } value && level.Space.IsZero(value);
        var fast = steps.Steps.FindAll(step => !step.Constants.Exists(name => name == "eps" || small.Contains(name)));
        var codimension = level.Graded.Species.Length - level.Space.Dimension;
        SchemeStep? Reverse(SchemeStep step) => fast.Find(other => other != step && other.Reverses(step));
        var rare = pools.FindAll(pool => small.Contains(pool.Name));
        var others = small.Except(rare.Select(pool => pool.Name)).ToList();
        if (!others.TrueForAll(name => steps.Steps.Exists(step => step.Constants.Contains(name))))
        {
            return null;
        }

        if (rare.Count == 0)
        {
            bool IsBalanced(SchemeStep step) =>
                Reverse(step) is { } back && Vanishes(step.Rate - back.Rate) && !Vanishes(step.Rate);
            bool BindsAll(SchemeStep step) =>
                pools.Exists(pool => Substrate(steps, pool, step) is { } substrate && Vanishes(steps.Forms[substrate]));
            return level.Order != 1 ? null
                : fast.TrueForAll(IsBalanced) ? KnownRegime.RapidEquilibrium
                : fast is [var only] && codimension == 1 && BindsAll(only) ? KnownRegime.ReverseSteadyState
                : null;
        }

        // Only the enzymes' own forms are fast. With its total put in, an enzyme's complexes are 0 at eps = 0.
        bool IsEnzyme(Moiety pool) =>
            steps.Steps.Exists(step => Substrate(steps, pool, step) is not null)
            && pool.Members.Where(form => form < level.Graded.Species.Length).All(form => Vanishes(steps.Forms[form]))
                == pool.IsPutIn;
        bool IsOfAnEnzyme(SchemeStep step) => rare.Exists(pool => step.From.Exists(pool.Members.Contains));
        return !rare.TrueForAll(IsEnzyme) || codimension != rare.Sum(pool => pool.Members.Count - 1) ? null
            : fast.Count == steps.Steps.Count && level.Order == 1 ? KnownRegime.StandardSteadyState
            : fast.Count == 2 * codimension && fast.TrueForAll(step => IsOfAnEnzyme(step) && Reverse(step) is not null)
                ? KnownRegime.RapidEquilibriumWithLittleEnzyme
            : null;
    }

    /// <summary>
    /// What this step binds to a form of the pool, if that form can come back without setting it free.
    /// </summary>
    private static int? Substrate(MassActionScheme scheme, Moiety pool, SchemeStep binding)
    {
        if (
            scheme.Steps.Exists(step => step.From.Count(pool.Members.Contains) > 1)
            || binding is not { From.Count: 2, To: [var complex] }
            || binding.From.FindAll(pool.Members.Contains) is not [var free]
        )
        {
            return null;
        }

        var substrate = binding.From.Find(form => form != free);
        List<int> reached = [complex];
        for (var i = 0; i < reached.Count; i++)
        {
            var onward = scheme.Steps.Where(step => step.From.Contains(reached[i]) && !step.To.Contains(substrate));
            reached.AddRange([.. onward.SelectMany(step => step.To).Where(pool.Members.Contains).Except(reached)]);
        }

        return reached.Contains(free) ? substrate : null;
    }

    private IEnumerable<Moiety> Pools(MassActionScheme steps)
    {
        var plain = scope.Plain;
        var ofLaws =
            from law in scope.Laws
            where law.Weights.Entries.Values.All(weight => weight.IsOne)
            select new Moiety(law.Name, [.. law.Weights.Support], IsPutIn: false);
        var ofForms =
            from form in steps.Forms.Index().Skip(plain.Species.Length)
            let bound = Enumerable.Range(0, plain.Species.Length).Where(s => form.Item.Contains(plain.Species[s]))
            let total = bound.Aggregate(form.Item, (sum, s) => sum + steps.Forms[s])
            where total.Variables is [var only] && total.Equals(plain.Ring.Variable(only))
            select new Moiety(plain.Variables.Name(total.Variables[0]), [form.Index, .. bound], IsPutIn: true);
        return ofLaws.Concat(ofForms);
    }

    /// <summary>Forms whose sum is a conserved total, or a parameter that was put in for one.</summary>
    private sealed record Moiety(string Name, List<int> Members, bool IsPutIn);
}
