using System.CommandLine;
using System.CommandLine.Parsing;
using Stockroute.Cases;
using Stockroute.Cli.Output;

namespace Stockroute.Cli.Options;

/// <summary>The case that a command works on.</summary>
internal sealed class CaseArgument : Argument<string>
{
    public CaseArgument()
        : base("CASE")
    {
        Description = "The case: a folder of CSV files.";
        Validators.Add(Check);
    }

    /// <summary>Reads the case, and passes the reader's notices on to the user.</summary>
    public CaseFile Read(ParseResult parsed)
    {
        var file = CaseReader.Read(parsed.GetRequiredValue(this));
        StandardError.Write(file.Notices);
        return file;
    }

    private static void Check(ArgumentResult result)
    {
        // The parser takes any word that it does not know for the argument, a misspelt option included.
        foreach (var token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
        {
            result.AddError($"Unknown option '{token.Value}'.");
        }
    }
}
