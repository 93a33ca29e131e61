using CrnTimescales.Training;

// The tool is run on networks of the repository, which must be the working directory.
if (args is not [var tool, var output])
{
    Console.Error.WriteLine("usage: CRN.dll OUTPUT.mibc");
    return 2;
}

GenericsProfile.Write(tool, output);
return 0;
