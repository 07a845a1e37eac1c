namespace Linkfit.Cli.Output;

/// <summary>A parameter of a density. Its properties are its JSON keys.</summary>
internal sealed record LinkedParameter(string Name, string Link)
{
    public static LinkedParameter Of(DensityParameter parameter) =>
        new(parameter.Name, Spelling.OfLink(parameter.Link));
}
