using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Output;
using Stockroute.Running;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cli.Options;

/// <summary>The case that a command works on, and the encoding of its text files.</summary>
internal sealed class CaseArgument(bool isOptional = false, Argument<string>? argument = null) : IFlags
{
    private readonly Argument<string> path = argument
        ?? PathArgument("CASE", "The case: a folder of CSV files, or an .xlsx workbook.");
    private readonly Option<Encoding?> encoding = CheckedOption.Parsed(
        "--encoding",
        "NAME",
        "The encoding of text files that do not declare theirs. Default: found from their content.",
        "an encoding such as utf-8, windows-1252 or gb18030",
        TextEncodings.Named
    );

    public static Argument<string> PathArgument(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(Check);
        return argument;
    }

    public void AddTo(Command command)
    {
        path.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(path);
        command.Add(encoding);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(path);

    public string? PathIfGiven(ParseResult parsed) => parsed.GetValue(path);

    public Encoding? Encoding(ParseResult parsed) => parsed.GetValue(encoding);

    /// <summary>Reads the case, and passes the reader's notices on to the user.</summary>
    public CaseSource Open(ParseResult parsed, CaseOptions options, string? state = null)
    {
        var file = state is null ? null : new TableFile(state, new Conventions(), Encoding(parsed));
        var source = OpeningState.Open(
            own => CaseReader.Open(Path(parsed), own),
            options with
            {
                Encoding = Encoding(parsed),
            },
            file
        );
        StandardError.Write(source.File.Notices);
        return source;
    }

    private static void Check(ArgumentResult result)
    {
        // The parser takes any word that it does not know for the argument, a misspelt option included.
        foreach (var token in result.Tokens)
        {
            if (token.Value.Length == 0)
            {
                result.AddError($"{result.Argument.Name} must not be empty.");
            }
            else if (token.Value.StartsWith("--", StringComparison.Ordinal))
            {
                result.AddError($"Unknown option '{token.Value}'.");
            }
        }
    }
}
