using System.CommandLine;

namespace CrnTimescales.Cli.Shell;

/// <summary>What every command that reads a network takes.</summary>
internal sealed class SharedOptions
{
    public Argument<string> File { get; } =
        new("FILE")
        {
            Description = "A .crn, SBML, Chemkin or Cantera file, an archive of one, or - for standard input",
        };

    public Option<string?> Until { get; } = Define.Time("--until", "The end of the run, in the model's time");

    public Option<string?> Output { get; } =
        Define.Text("--output", "PATH", "Write the result to this file, once it is complete");

    public Option<string[]> Fast { get; } =
        Define.List("--fast", "R1,R2", "Make these reactions, directions (R1+) or species fast, and the rest slow");

    public Option<string[]> Small { get; } =
        Define.List("--small", "E,C", "Make these species, parameters or totals of size eps; H:2 is of size eps^2");

    public Option<string[]> Positive { get; } =
        Define.List("--positive", "x,y", "Take these variables of equations to be not negative");

    public Option<string[]> Intermediates { get; } =
        Define.List("--intermediates", "A,B", "Put these species in steady state");

    public Option<string[]> Set { get; } =
        Define.List("--set", "k1=2", "Give a parameter, eps or a species' start this value");

    public Option<bool> Auto { get; } =
        Define.Switch("--auto", "Find the orders, or the best split, from the file's numbers");

    public Option<double?> Tolerance { get; } =
        Define.Positive("--tolerance", "E", "The relative error that a split may have [default: 0.05]");

    public Option<string[]> Vary { get; } =
        Define.List("--vary", "k1=0.1..10", "Meet the tolerance over this range of a parameter or a species' start");

    public Option<string?> Weights { get; } =
        Define.Choice(
            "--weights",
            "The weights in the totals of a split that is searched for [default: whole, but fitted for one run]",
            "whole",
            "fitted"
        );

    public Option<string[]> Targets { get; } =
        Define.List("--targets", "A,B", "Only these must be right: drop the species and steps that they do not need");

    public Option<string[]> Drop { get; } =
        Define.List("--drop", "X,R1", "With --targets, drop these species and steps, and search for no more");

    public Option<string[]> Hold { get; } =
        Define.List("--hold", "X,Y", "With --targets, hold these species at their initial values, likewise");

    public Option<string?> Thermo { get; } =
        Define.Text("--thermo", "FILE", "The thermodynamic data of a Chemkin mechanism");

    public Option<string?> Temperature { get; } = Define.Text("--temperature", "K", "A gas's temperature at the start");

    public Option<string?> Pressure { get; } =
        Define.Text("--pressure", "PA", "A gas's pressure at the start, in Pa or as in 20atm");

    public Option<string[]> Mixture { get; } =
        Define.List("--mixture", "H2:2,O2:1", "A gas's ratios in moles at the start");

    public Option<bool> Isothermal { get; } = Define.Switch("--isothermal", "Hold a gas's temperature");

    public Option<bool> IgnoreEvents { get; } = Define.Switch("--ignore-events", "Read the model without its events");

    public Option<string?> Entry { get; } =
        Define.Text("--entry", "PATH", "The model to read, in an archive that holds several");

    public Option<double?> Timeout { get; } =
        Define.Positive("--timeout", "SECONDS", "Stop after this long, with exit code 4");

    public Option<int?> MaxTerms { get; } =
        Define.Whole("--max-terms", "The most terms that a formula may have [default: 2000000]", 1, int.MaxValue);

    public Option<bool> Watch { get; } = Define.Switch("--watch", "Run again whenever the file is saved, until Ctrl-C");

    public Option[] All =>
        [
            Until,
            Output,
            Intermediates,
            Fast,
            Small,
            Positive,
            Set,
            Auto,
            Tolerance,
            Vary,
            Weights,
            Targets,
            Drop,
            Hold,
            Thermo,
            Temperature,
            Pressure,
            Mixture,
            Isothermal,
            IgnoreEvents,
            Entry,
            Timeout,
            MaxTerms,
        ];
}
