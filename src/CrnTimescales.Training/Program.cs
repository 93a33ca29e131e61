using CrnTimescales.Training;

// Both commands run the tool on networks of the repository, which must be the working directory.
switch (args)
{
    case ["generics", var tool, var output]:
        GenericsProfile.Write(tool, output);
        return 0;
    case ["order", var tool]:
        LoadOrder.Record(tool);
        return 0;
    default:
        Console.Error.WriteLine("usage: generics CRN.dll OUTPUT.mibc | order CRN");
        return 2;
}
