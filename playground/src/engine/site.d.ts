/** Put in by the build. Addresses are relative to the page. */
declare const SITE: {
  worker: string;
  /** The loader of .NET. */
  dotnet: string;
  /** Its files, one after another, in gzip. */
  core: { address: string; files: [name: string, length: number][] };
  /** The files that are downloaded when first needed, each in gzip, by their names. */
  late: Record<string, string>;
};
