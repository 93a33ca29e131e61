namespace CrnTimescales.Sbml.Level1;

/// <summary>The rate laws of Level 1 Version 2 that have a fixed number of arguments, in Level 1's own syntax.</summary>
internal static class PredefinedLaws
{
    private const string Net = "(Vf*S/Ks - Vr*P/Kp)";
    private const string Bound = "(S/Ks + P/Kp)";
    private const string Hill = $"Vf*(S - P/Keq)/Ks*{Bound}^(h - 1)";
    private const string Back = "Vf/(Vr*Keq)";

    /// <summary>The arguments, parted by spaces, and the formula. Null if there is no such law.</summary>
    public static (string Arguments, string Formula)? Find(string name) =>
        name switch
        {
            "uui" => ("S V Km", "V*S/(Km + S)"),
            "uur" => ("S P Vf Vr Ks Kp", $"{Net}/(1 + {Bound})"),
            "uuhr" => ("S P Vf Ks Kp Keq", $"Vf/Ks*(S - P/Keq)/(1 + {Bound})"),
            "isouur" => ("S P Vf Ks Kp Kii Keq", "Vf*(S - P/Keq)/(S*(1 + P/Kii) + Ks*(1 + P/Kp))"),
            "hilli" => ("S V Ks h", "V*S^h/(Ks^h + S^h)"),
            "hillr" => ("S P Vf Ks Kp h Keq", $"{Hill}/(1 + {Bound}^h)"),
            "hillmr" => ("S P M Ks Kp Km Vf Keq h a", $"{Hill}/({Bound}^h + (1 + (M/Km)^h)/(1 + a*(M/Km)^h))"),
            "usii" => ("S V Km Ki", "V*S/Km/(1 + S/Km + S^2/Ki)"),
            "uai" => ("S V Ksa Ksc", "V*(S/Ksa)^2/(1 + S/Ksc + (S/Ksa)^2 + S/Ksa)"),
            "ucii" => ("S I V Km Ki", "V*S/Km/(1 + S/Km + I/Ki)"),
            "ucir" => ("S P I Vf Vr Ks Kp Ki", $"{Net}/(1 + {Bound} + I/Ki)"),
            "unii" => ("S I V Km Ki", "V*S/Km/((1 + S/Km)*(1 + I/Ki))"),
            "unir" => ("S P I Vf Vr Ks Kp Ki", $"{Net}/((1 + {Bound})*(1 + I/Ki))"),
            "uuci" => ("S I V Km Ki", "V*S/Km/(1 + S/Km*(1 + I/Ki))"),
            "uucr" => ("S P I Vf Vr Ks Kp Ki", $"{Net}/(1 + {Bound}*(1 + I/Ki))"),
            "umi" => ("S I V Km Kis Kic", "V*S/Km/(1 + I/Kis + S/Km*(1 + I/Kic))"),
            "umr" => ("S P I Vf Vr Ks Kp Kis Kic", $"{Net}/(1 + I/Kis + {Bound}*(1 + I/Kic))"),

            // The activator multiplies top and bottom, so that the rate is defined without it.
            "uaii" => ("S A V Km Ka", "A*V*S/Km/(A*(1 + S/Km) + Ka)"),
            "uar" => ("S P A Vf Vr Ks Kp Ka", $"A*{Net}/(A*(1 + {Bound}) + Ka)"),
            "ucti" => ("S A V Km Ka", "A*V*S/Km/((1 + S/Km)*(A + Ka))"),
            "uctr" => ("S P A Vf Vr Ks Kp Ka", $"A*{Net}/((1 + {Bound})*(A + Ka))"),
            "umai" => ("S A V Km Kas Kac", "A*V*S/Km/(A + Kas + S/Km*(A + Kac))"),
            "umar" => ("S P A Vf Vr Ks Kp Kas Kac", $"A*{Net}/(A + Kas + {Bound}*(A + Kac))"),
            "uhmi" => ("S M V Km Kd a b", "V*S/Km*(1 + b*M/(a*Kd))/(1 + M/Kd + S/Km*(1 + M/(a*Kd)))"),
            "uhmr" => ("S P M Vf Vr Ks Kp Kd a b", $"{Net}*(1 + b*M/(a*Kd))/(1 + M/Kd + {Bound}*(1 + M/(a*Kd)))"),
            "ualii" => ("S I V Ks Kii n L", "V*S/Ks*(1 + S/Ks)^(n - 1)/(L*(1 + I/Kii)^n + (1 + S/Ks)^n)"),
            "ordubr" => (
                "A P Q Vf Vr Ka Kq Kp Kip Keq",
                $"Vf*(A - P*Q/Keq)/(Ka + A*(1 + P/Kip) + {Back}*(Kq*P + Kp*Q + P*Q))"
            ),
            "ordbur" => (
                "A B P Vf Vr Ka Kb Kp Kia Keq",
                $"Vf*(A*B - P/Keq)/(A*B + Ka*B + Kb*A + {Back}*(Kp + P*(1 + A/Kia)))"
            ),
            "ppbr" => (
                "A B P Q Vf Vr Ka Kb Kp Kq Kia Kiq Keq",
                $"Vf*(A*B - P*Q/Keq)/(A*B + Kb*A + Ka*B*(1 + Q/Kiq) + {Back}*(Kq*P*(1 + A/Kia) + Q*(Kp + P)))"
            ),
            _ => null,
        };

    /// <summary>Why the specification's formula cannot be what an author meant. Null for the other laws.</summary>
    public static string? Misprint(string name) =>
        name switch
        {
            "usir" => "the specification adds its backward rate to its forward rate",
            "hillmmr" => "the specification lists arguments that its formula does not use",
            "ordbbr" => "the specification's formula adds a concentration to a pure number",
            _ => null,
        };
}
