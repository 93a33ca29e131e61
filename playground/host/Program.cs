[assembly: System.Runtime.Versioning.SupportedOSPlatform("browser")]

// The worker calls Exports, and never this.
return;
