using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>What to do where a reaction names a partner that the M of another counts too.</summary>
internal enum SharedPartnerRule
{
    Warn,
    Refuse,
    Accept,
    RemoveFromM,
}

/// <summary>Gathers the reactions of either format, and checks what does not depend on the format.</summary>
internal sealed class ReactionList(IEnumerable<GasSpecies> species, GasLog log)
{
    // Cantera's, so that a lumped step with rounded coefficients is read.
    private const double Tolerance = 1e-4;

    private readonly Dictionary<string, GasSpecies> byName = species.ToDictionary(one => one.Name);
    private readonly List<GasReaction> reactions = [];
    private readonly List<(Stretch At, bool IsMarked)> places = [];
    private readonly List<(string Element, double Left, double Right)> atoms = [];

    public int NextNumber => reactions.Count + 1;

    /// <summary>Adds to a side of an equation, in which a species may stand twice.</summary>
    public static void Join(List<Participant> side, string name, double coefficient, Stretch at)
    {
        var count =
            coefficient > 0
                ? GasNumbers.Count(coefficient, at)
                : throw at.Refuse(
                    GasProblems.BadValue(
                        $"the coefficient of {GasProblems.Quote(name)} is not positive",
                        "correct it, or remove the species"
                    )
                );
        for (var i = 0; i < side.Count; i++)
        {
            if (side[i].Name == name)
            {
                side[i] = new(name, side[i].Coefficient + count);
                return;
            }
        }

        side.Add(new(name, count));
    }

    public void Add(GasReaction reaction, Stretch at, bool isMarked)
    {
        if (reactions.Count == GasLimits.Reactions)
        {
            throw at.Refuse(GasProblems.TooMany("the number of reactions", GasLimits.Reactions));
        }

        if (reaction.Reactants.IsEmpty || reaction.Products.IsEmpty)
        {
            throw at.Refuse(
                GasProblems.Malformed("one side of the equation has no species", "write it as in: H + O2 <=> O + OH")
            );
        }

        CheckBalance(reaction, at);
        RateChecks.Check(reaction, at, log);
        reactions.Add(reaction);
        places.Add((at, isMarked));
    }

    /// <param name="mark">How this format marks a duplicate.</param>
    /// <param name="rule">For a partner that is counted twice.</param>
    public ImmutableArray<GasReaction> Finish(string mark, SharedPartnerRule rule = SharedPartnerRule.Warn)
    {
        var (paired, refused) = (new bool[reactions.Count], new bool[reactions.Count]);
        var tooMany = GasProblems.TooMany("the number of reactions between these species", GasLimits.Alike);
        foreach (var pair in Duplicates.Find(reactions, byName.Count, place => throw places[place].At.Refuse(tooMany)))
        {
            log.CheckTime();
            var (first, second) = (places[pair.First], places[pair.Second]);
            paired[pair.First] = paired[pair.Second] = true;
            if (first.IsMarked && second.IsMarked || pair.Likeness == Likeness.Distinct || refused[pair.Second])
            {
                continue;
            }

            if (pair.Partner is var (place, name) && rule is SharedPartnerRule.RemoveFromM or SharedPartnerRule.Accept)
            {
                if (rule == SharedPartnerRule.RemoveFromM && reactions[place].ThirdBody is { } body)
                {
                    var others = body.Efficiencies.RemoveAll(given => given.Name == name);
                    reactions[place] = reactions[place] with
                    {
                        ThirdBody = body with { Efficiencies = others.Add((name, 0)) },
                    };
                }

                continue;
            }

            var problem = Unmarked(pair, first.At.SeenFrom(second.At), mark, rule);
            refused[pair.Second] = problem.IsError;
            log.Add(second.At, problem);
        }

        // After an error, the other of a pair may be the reaction that was not read.
        for (var i = 0; i < places.Count && !log.HasErrors; i++)
        {
            if (places[i].IsMarked && !paired[i])
            {
                log.Add(
                    places[i].At,
                    GasProblems.DoubtfulDuplicate(
                        "this reaction is marked as a duplicate, and no other is like it",
                        "remove the mark, or add the reaction that is missing"
                    )
                );
            }
        }

        return [.. reactions];
    }

    private static GasProblem Unmarked(DuplicatePair pair, string other, string mark, SharedPartnerRule rule) =>
        pair switch
        {
            { Likeness: Likeness.OtherForm } => GasProblems.DoubtfulDuplicate(
                $"this reaction repeats that of {other} with another form of rate, and the two rates are added",
                $"remove one, or give each {mark}"
            ),
            { Partner.Name: var name } when rule == SharedPartnerRule.Warn => GasProblems.DoubtfulDuplicate(
                $"{GasProblems.Quote(name)} is a third body both here and in the same reaction on {other}",
                $"give it an efficiency of 0 in the one with M, or give each {mark}"
            ),
            _ => GasProblems.UnmarkedDuplicate(other, mark),
        };

    private void CheckBalance(GasReaction reaction, Stretch at)
    {
        atoms.Clear();
        if (!Count(reaction.Reactants, isLeft: true) || !Count(reaction.Products, isLeft: false))
        {
            return;
        }

        static double Gap((string, double Left, double Right) count) =>
            Math.Abs(count.Left - count.Right) / Math.Max(1e-9, Math.Abs(count.Left) + Math.Abs(count.Right));
        if (atoms.Exists(count => Gap(count) > Tolerance))
        {
            throw at.Refuse(GasProblems.Unbalanced(atoms.Where(count => Gap(count) > Tolerance)));
        }

        if (atoms.Exists(count => Gap(count) > 1e-13 && Math.Abs(count.Left - count.Right) > 1e-13))
        {
            var rounded = GasProblems.Unbalanced(atoms.Where(count => Gap(count) > 1e-13));
            log.Add(
                at,
                GasProblems.Doubtful(
                    $"by a rounding, {rounded.Message}",
                    "give coefficients that balance exactly, or the element is not conserved"
                )
            );
        }
    }

    // False if a species has no entry, which has been reported.
    private bool Count(ImmutableArray<Participant> side, bool isLeft)
    {
        foreach (var member in side)
        {
            if (!byName.TryGetValue(member.Name, out var known))
            {
                return false;
            }

            foreach (var (element, count) in known.Atoms)
            {
                var (place, amount) = (0, member.Coefficient.ToDouble() * count.ToDouble());
                while (place < atoms.Count && atoms[place].Element != element)
                {
                    place++;
                }

                if (place == atoms.Count)
                {
                    atoms.Add((element, 0, 0));
                }

                var (_, left, right) = atoms[place];
                atoms[place] = isLeft ? (element, left + amount, right) : (element, left, right + amount);
            }
        }

        return true;
    }
}
