/** Put in by the build. Addresses are relative to the page. */
declare const SITE: {
  worker: string;
  /** The loader of .NET. */
  dotnet: string;
  /** Each archive is its files, one after another, in gzip. */
  parts: Record<import("./messages").PartName, { address: string; files: [name: string, length: number][] }>;
};
