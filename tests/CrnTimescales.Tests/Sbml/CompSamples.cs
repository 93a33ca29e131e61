namespace CrnTimescales.Tests.Sbml;

/// <summary>Pieces of hierarchical models.</summary>
internal static class CompSamples
{
    private const string Math = SbmlSamples.Math;
    public const string Time = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'/>";

    /// <summary>X decays at the rate k = 1/2, where the local k hides the model's k = 3. x' = 1, and y = x + time.</summary>
    public const string Part = $"""
        <listOfCompartments><compartment id='cell' size='1'/></listOfCompartments>
        <listOfSpecies><species id='X' compartment='cell' initialAmount='1'/></listOfSpecies>
        <listOfParameters><parameter id='k' value='3'/><parameter id='q' value='1'/>
        <parameter id='x' value='0'/><parameter id='y'/><parameter id='flux'/></listOfParameters>
        <listOfRules><rateRule metaid='rule' variable='x'>{Math}<cn>1</cn></math></rateRule>
        <assignmentRule variable='y'>{Math}<apply><plus/><ci>x</ci>{Time}</apply></math></assignmentRule>
        <assignmentRule variable='flux'>{Math}<ci>loss</ci></math></assignmentRule></listOfRules>
        <listOfReactions><reaction id='loss' reversible='false'>
        <listOfReactants><speciesReference species='X' stoichiometry='1'/></listOfReactants>
        <kineticLaw>{Math}<apply><times/><ci>q</ci><ci>k</ci><ci>X</ci></apply></math>
        <listOfLocalParameters><localParameter metaid='local' id='k' value='0.5'/></listOfLocalParameters>
        </kineticLaw></reaction></listOfReactions>
        <c:listOfPorts><c:port c:id='in' c:idRef='q'/></c:listOfPorts>
        """;

    public static string Document(string main, string definitions = "") =>
        "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2' "
        + "xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1' c:required='true'>\n"
        + $"<model id='main'>\n{main}\n</model>\n{definitions}</sbml>";

    public static string Defining(params IEnumerable<(string Id, string Body)> models) =>
        "<c:listOfModelDefinitions>"
        + string.Concat(models.Select(one => $"<c:modelDefinition id='{one.Id}'>\n{one.Body}</c:modelDefinition>"))
        + "</c:listOfModelDefinitions>";

    /// <summary>A model whose only submodel, s, is the main model of another file.</summary>
    public static string Including(string source) =>
        Document(
            Submodel("other"),
            $"<c:listOfExternalModelDefinitions><c:externalModelDefinition c:id='other' c:source='{source}'/>"
                + "</c:listOfExternalModelDefinitions>"
        );

    public static string Submodel(string model, string attributes = "", string deletion = "", string id = "s") =>
        $"<c:listOfSubmodels><c:submodel c:id='{id}' c:modelRef='{model}' {attributes}>"
        + (deletion.Length > 0 ? $"<c:listOfDeletions>{deletion}</c:listOfDeletions>" : "")
        + "</c:submodel></c:listOfSubmodels>";

    public static string Parameter(string id, int value, string content = "") =>
        $"<listOfParameters><parameter id='{id}' value='{value}'>{content}</parameter></listOfParameters>";

    public static string Replacing(string attributes, string inner = "") =>
        $"<c:listOfReplacedElements><c:replacedElement c:submodelRef='s' {attributes}>{inner}</c:replacedElement>"
        + "</c:listOfReplacedElements>";

    public static double At(ReactionNetwork network, string column, double time) =>
        network.Simulate(
            new()
            {
                Until = time,
                Steps = 1,
                RelativeTolerance = 1e-10,
                Columns = [column],
            }
        )[column][1];
}
