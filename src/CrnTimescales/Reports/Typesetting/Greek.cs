namespace CrnTimescales.Reports.Typesetting;

internal static class Greek
{
    // In the order of Unicode, from U+03B1; the capitals run alike from U+0391.
    private static readonly string[] Names = (
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu "
        + "xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
    ).Split(' ');

    /// <summary>The letter of this English name, unless it would pass for a Latin one or for eps.</summary>
    public static string? Letter(string name)
    {
        var at = name.Length < 2 ? -1 : Array.IndexOf(Names, char.ToLowerInvariant(name[0]) + name[1..]);
        var letter = (char)((name is [>= 'a', ..] ? 'α' : 'Α') + at);
        return at >= 0 && "αβγδζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ".Contains(letter, StringComparison.Ordinal)
            ? letter.ToString()
            : null;
    }

    /// <summary>The letter in LaTeX's mathematics, or null if it is not Greek.</summary>
    public static string? Command(int letter) =>
        letter switch
        {
            'ε' => @"\varepsilon",
            'ϵ' => @"\epsilon",
            'φ' or 'ϕ' => @"\phi",
            'µ' => @"\mu",
            'ο' => "o",
            >= 'α' and <= 'ω' => @"\" + Names[letter - 'α'],
            >= 'Α' and <= 'Ω' and not 0x3A2 => "AB..EZH.IK.MN.O.P..TY.X.."[letter - 'Α'] is var latin and not '.'
                ? $@"\mathrm{{{latin}}}"
                : @"\" + char.ToUpperInvariant(Names[letter - 'Α'][0]) + Names[letter - 'Α'][1..],
            _ => null,
        };
}
