using System.Globalization;

namespace CrnTimescales.Language;

/// <summary>
/// What can be wrong with a .crn file. The number is the diagnostic's code, and docs/diagnostics.md explains each.
/// </summary>
internal enum Problem
{
    // The form of a line.
    UnknownStatement = 1,
    UnknownCharacter = 2,
    UnexpectedText = 3,
    UnbalancedBracket = 4,
    MissingOperand = 5,
    MissingOperator = 6,
    MissingPlus = 7,
    MisplacedRate = 8,
    DecimalComma = 9,
    Units = 10,
    BadSpeed = 11,
    BadName = 12,
    BadDerivative = 13,
    Ambiguous = 14,

    // Reactions and expressions.
    ConstantCount = 20,
    SpeedOnChain = 21,
    BadCoefficient = 22,
    FractionalOrder = 23,
    UnknownFunction = 24,
    ArgumentCount = 25,
    DivisionByZero = 26,

    // The file as a whole.
    GivenTwice = 30,
    UnknownSpecies = 31,
    TwoRoles = 32,
    Cycle = 33,
    BadValue = 34,
    EmptyNetwork = 35,
    NotText = 36,
    OtherFormat = 37,
    NoGrading = 38,

    // Limits.
    TooLong = 40,
    TooDeep = 41,
    NumberTooLarge = 42,
    ExpansionTooLarge = 43,
    TooManyErrors = 44,

    // Dimensions.
    WrongUnit = 50,
    MissingUnit = 51,

    // Algebraic rules.
    Overdetermined = 60,
    Underdetermined = 61,

    // Warnings, from here on.
    ConstantHoldsReactant = 100,
    LookAlike = 101,
    Unused = 102,
    OrdinaryName = 103,
    NoChange = 104,
    Negative = 105,
    RenamedConstant = 106,
    DoubtfulReading = 107,

    // As for SBML.
    EventsIgnored = 206,
}

internal static class ProblemCodes
{
    public static string Code(this Problem problem) =>
        string.Create(CultureInfo.InvariantCulture, $"CRN{(int)problem:000}");
}
