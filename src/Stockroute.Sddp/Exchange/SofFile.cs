using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Exchange;

/// <summary>A StochOptFormat 1.0 file: its model, its validation scenarios, and the SHA-256 of its bytes.</summary>
internal sealed record SofFile(LayeredGraph Model, Visit[][] Scenarios, string Checksum)
{
    public static bool IsOne(string path) =>
        !Directory.Exists(path) && Path.GetExtension(path).ToLowerInvariant() is ".json" or ".gz";

    /// <exception cref="InvalidGraphException">
    /// The file cannot be read, or holds a model that the engine does not solve.
    /// </exception>
    public static SofFile Read(string path)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            using Stream stream = bytes is [0x1F, 0x8B, ..]
                ? new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress)
                : new MemoryStream(bytes);
            using var document = JsonDocument.Parse(stream, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return Read(new JsonPlace(document.RootElement, ""), Convert.ToHexStringLower(SHA256.HashData(bytes)));
        }
        catch (JsonException malformed)
        {
            string place = malformed.LineNumber is long line
                ? $", line {line + 1}, column {malformed.BytePositionInLine + 1}"
                : "";
            string reason = malformed.Message.Split(" LineNumber:")[0];
            throw new InvalidGraphException($"{path}{place}: this is not valid JSON. {reason}");
        }
        catch (Exception failure) when (failure is InvalidGraphException || IsReadFailure(failure))
        {
            throw new InvalidGraphException($"{path}: {failure.Message}");
        }
    }

    private static bool IsReadFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or InvalidDataException or InvalidOperationException;

    private static SofFile Read(JsonPlace file, string checksum)
    {
        if (file["version"]["major"].Number != 1 || file["version"]["minor"].Number != 0)
        {
            throw file["version"].Fault("only StochOptFormat 1.0 is supported");
        }

        file.Only("version", "name", "author", "date", "description", "root", "nodes", "subproblems", "validation_scenarios");
        Dictionary<string, NodeProgram> programs = file["subproblems"].Map(MofReader.Read);
        Dictionary<string, GraphNode> nodes = file["nodes"]
            .Map((name, node) => ReadNode(name, node.Only("subproblem", "realizations", "successors"), programs));
        var graph = new Graph(file["root"]["state_variables"].Numbers(), file["root"]["successors"].Numbers(), [.. nodes.Values]);
        Visit[][] scenarios = Array.ConvertAll(file.Find("validation_scenarios")?.Items() ?? [], path =>
            Array.ConvertAll(path.Items(), visit => ReadVisit(visit.Only("node", "support"), graph))
        );
        return new SofFile(new LayeredGraph(graph), scenarios, checksum);
    }

    private static GraphNode ReadNode(string name, JsonPlace node, Dictionary<string, NodeProgram> programs)
    {
        NodeProgram program = programs.GetValueOrDefault(node["subproblem"].Text)
            ?? throw node["subproblem"].Fault("there is no such subproblem");
        Realization[] realizations = Array.ConvertAll(node.Find("realizations")?.Items() ?? [], outcome => new Realization(
            outcome["probability"].Number,
            program.RandomValues(outcome["support"].Numbers(), outcome.Path)
        ));
        if (realizations.Length == 0)
        {
            realizations =
                program.Random.Length == 0
                    ? [new Realization(1, [])]
                    : throw node.Fault("the random variables have no realizations");
        }

        return new GraphNode(name, program, realizations, node.Find("successors")?.Numbers() ?? []);
    }

    private static Visit ReadVisit(JsonPlace visit, Graph graph)
    {
        GraphNode node = graph.Depths.ContainsKey(visit["node"].Text)
            ? graph.Named[visit["node"].Text]
            : throw visit["node"].Fault("no such node can be reached");
        Dictionary<string, double> support = visit.Find("support")?.Numbers() ?? [];
        if (support.Count == 0 && node.Realizations is [Realization only])
        {
            return new Visit(node, only.Values);
        }

        return new Visit(node, node.Program.RandomValues(support, visit.Path));
    }
}
