using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

internal enum Role
{
    Eps,
    Parameter,
    Total,
    Species,
    Coordinate,
    Atom,
}

/// <summary>What a variable of the ring stands for.</summary>
/// <param name="Role">Its part in the network.</param>
/// <param name="IsPositive">Whether it is positive wherever it is not zero.</param>
/// <param name="Scale">The j for which it is the actual value over eps^j.</param>
internal sealed record Meaning(Role Role, bool IsPositive, int Scale = 0)
{
    public Atom? Atom { get; init; }

    /// <summary>Whether it is a parameter that a reader knows as a concentration.</summary>
    public bool IsHeldFixed { get; init; }

    /// <summary>
    /// For the name of a root: the radicand and the degree. A name for a whole expression has degree 1.
    /// </summary>
    public (RationalFunction Radicand, int Degree)? RootOf { get; init; }

    /// <summary>For a coordinate that the user has defined: its series in eps, in the scaled species.</summary>
    public Series? Formula { get; init; }

    /// <summary>For an atom, the plain variables inside it.</summary>
    public ImmutableArray<int> Inside { get; init; } = [];
}

/// <summary>
/// The variables of one analysis: their names, signs and meanings. It grows as charts and atoms need new ones.
/// </summary>
internal sealed class VariableTable
{
    private readonly List<Meaning> meanings = [];
    private readonly List<string?> names = [];
    private readonly Dictionary<string, int> byName = [];
    private readonly Dictionary<object, int> interned = [];
    private readonly HashSet<string> taken;

    public VariableTable(Budget budget, IEnumerable<string> usersNames)
    {
        Ring = new Ring(budget);
        taken = [.. usersNames];
        Eps = Add(new Meaning(Role.Eps, true), "eps");
    }

    public Ring Ring { get; }

    public Budget Budget => Ring.Budget;

    public int Eps { get; }

    public bool HasAtoms { get; private set; }

    public Meaning this[int variable] => meanings[variable];

    public int Declare(string name, Meaning meaning)
    {
        taken.Add(name);
        return byName[name] = Add(meaning, name);
    }

    public int? Find(string name) => byName.TryGetValue(name, out var variable) ? variable : null;

    /// <summary>
    /// The variable that is named after another, with a suffix, and collides with none of the user's.
    /// </summary>
    public int Alias(int variable, string suffix, Meaning meaning)
    {
        var wanted = Name(variable) + suffix;
        while (taken.Contains(wanted))
        {
            wanted += "_";
        }

        return interned.TryGetValue((variable, suffix), out var known)
            ? known
            : interned[(variable, suffix)] = Declare(wanted, meaning);
    }

    /// <summary>The coordinate or constant that stands for a positive root.</summary>
    public int NamedRoot(RationalFunction radicand, int degree)
    {
        var role = IsConstant(radicand) ? Role.Parameter : Role.Coordinate;
        return Intern((radicand, degree), () => new Meaning(role, true) { RootOf = (radicand, degree) });
    }

    public int Intern(Atom atom)
    {
        HasAtoms = true;
        return Intern(
            atom,
            () =>
                new Meaning(Role.Atom, atom.IsPositive)
                {
                    Atom = atom,
                    Inside = [.. Plain(atom.Argument.Variables.Concat(atom.Exponent?.Variables ?? []))],
                }
        );
    }

    /// <summary>
    /// A root is named when first asked for, so that branches which were only tried leave no gaps in the numbering.
    /// </summary>
    public string Name(int variable)
    {
        if (names[variable] is null)
        {
            var stem = meanings[variable] switch
            {
                { Role: Role.Coordinate } => "xi",
                { RootOf.Degree: 1 } => "sigma",
                _ => "kappa",
            };
            var name = Enumerable
                .Range(1, taken.Count + 1)
                .Select(i => stem == "kappa" && i == 1 ? stem : stem + i.ToString(CultureInfo.InvariantCulture))
                .First(taken.Add);
            (names[variable], byName[name]) = (name, variable);
        }

        return names[variable]!;
    }

    /// <summary>The variables, with each atom replaced by those inside it.</summary>
    public IEnumerable<int> Plain(IEnumerable<int> variables) =>
        HasAtoms
            ? variables.SelectMany(v => meanings[v].Atom is null ? [v] : meanings[v].Inside).Distinct()
            : variables;

    public bool DependsOn(RationalFunction f, int variable) =>
        f.Contains(variable) || IsInsideAtom(f.Variables, variable);

    public bool IsInsideAtom(IEnumerable<int> variables, int variable) =>
        HasAtoms && variables.Any(v => meanings[v].Inside.Contains(variable));

    public bool IsConstant(int variable) => Plain([variable]).All(v => meanings[v].Role is Role.Parameter or Role.Eps);

    public bool IsConstant(RationalFunction f) => f.Variables.All(IsConstant);

    /// <summary>The atoms among the variables and within their arguments, outermost first.</summary>
    public IEnumerable<int> AtomsIn(IEnumerable<int> variables) =>
        variables
            .SelectMany(v =>
                meanings[v].Atom is { } atom
                    ? AtomsIn(atom.Argument.Variables.Concat(atom.Exponent?.Variables ?? [])).Append(v)
                    : []
            )
            .Distinct()
            .OrderDescending();

    private int Intern(object key, Func<Meaning> create) =>
        interned.TryGetValue(key, out var variable) ? variable : interned[key] = Add(create(), null);

    private int Add(Meaning meaning, string? name)
    {
        meanings.Add(meaning);
        names.Add(name);
        return Ring.Add(name ?? string.Create(CultureInfo.InvariantCulture, $"_{meanings.Count}"));
    }
}
