using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.Loader;

namespace Stockroute.Cli.Tests.Architecture;

/// <summary>Holds the compiled code to the picture in docs/architecture.md.</summary>
public sealed class LayerTests
{
    /// <summary>
    /// From the bottom up. A namespace may use only itself and those on earlier lines, so there can be no cycle.
    /// </summary>
    private static readonly string[] Layers =
    [
        "Sddp",
        "Sddp.Saving",
        "Sddp.Jobs",
        "Sddp.Problems",
        "Sddp.Solvers Sddp.Solvers.Highs",
        "Sddp.Solvers.Interior",
        "Sddp.Solvers.Sparse",
        "Sddp.Evaluation",
        "Sddp.Training",
        "Sddp.Cuts Sddp.Separable",
        "Sddp.Exact",
        "Sddp.Graphs",
        "Sddp.Exchange",
        "Sddp.Modeling",
        "Distributions Tables",
        "Tables.Spellings",
        "Tables.Columns",
        "Tables.Rows",
        "Tables.Files",
        "Forecasting",
        "Forecasting.Reading",
        "Cases.Format",
        "Cases",
        "Cases.Lookup",
        "Cases.Draws",
        "Cases.Reading",
        "Cases.Export Model",
        "Methods.Lagrangian.Stores",
        "Methods.Lagrangian",
        "Methods.Lagrangian.Dualizing Methods.Echelons",
        "Methods.Rules",
        "Policies",
        "Results",
        "Analysis",
        "Running",
        "Checking Simulation",
        "Releases Solving",
        "Studies",
        PublicFace,
        "Reports",
        "Reports.Html Reports.Workbooks",
        "Reports.Files",
        "Cluster.Protocol",
        "Cluster.Coordinating Cluster.Working",
        "Cluster.Hosting",
        "Cluster Web",
        "Cli.Output",
        "Cli.Views",
        "Cli.Running",
        "Cli.Options",
        "Cli.Commands",
    ];

    private const string PublicFace = "Stockroute";

    private static readonly Assembly[] Assemblies = Array.ConvertAll(
        ["", ".Sddp", ".Reports", ".Web", ".Cluster", ".Cli"],
        suffix => Assembly.Load(PublicFace + suffix)
    );

    private static readonly TypeUse[] Uses = FindUses();

    [Fact]
    public void Every_namespace_has_a_layer_and_uses_only_lower_ones()
    {
        var layerOf = Layers
            .Index()
            .SelectMany(layer => layer.Item.Split(' ').Select(name => KeyValuePair.Create(name, layer.Index)))
            .ToDictionary();

        Assert.Equal(layerOf.Keys.Order(), Uses.SelectMany(use => new[] { use.From, use.To }).Distinct().Order());
        Assert.Empty(Uses.Where(use => layerOf[use.To] >= layerOf[use.From]).ToList());
    }

    [Theory]
    [InlineData("Tables", "Tables Distributions")]
    [InlineData("Distributions", "Distributions")]
    [InlineData("Forecasting", "Forecasting Tables Distributions")]
    [InlineData("Cases", "Cases Forecasting Tables Distributions")]
    [InlineData("Sddp.Solvers", "Sddp.Solvers Sddp.Problems Sddp.Jobs")]
    public void A_part_knows_nothing_beyond(string part, string known)
    {
        var own = Array.FindAll(Uses, use => IsIn(use.From, part) || IsIn(use.To, part));

        Assert.NotEmpty(own);
        Assert.Empty(own.Where(use => IsIn(use.From, part) && !known.Split(' ').Any(allowed => IsIn(use.To, allowed))).ToList());
    }

    [Fact]
    public void The_methods_do_not_use_each_other() =>
        Assert.DoesNotContain(Uses, use => IsIn(use.From, "Methods.Echelons") && IsIn(use.To, "Methods.Lagrangian"));

    [Fact]
    public void Reports_and_the_page_take_from_the_engine_only_the_status_that_planning_gives_out()
    {
        var intoEngine = Uses.Where(use => (IsIn(use.From, "Reports") || IsIn(use.From, "Web")) && IsIn(use.To, "Sddp"));

        Assert.Equal(["SolveStatus"], intoEngine.Select(use => use.Used).Distinct());
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        var written = Assemblies
            .SelectMany(assembly => assembly.GetTypes())
            .Where(type => IsOurs(type.Namespace) && !IsGenerated(type));

        Assert.Empty(written.CountBy(type => type.Name).Where(name => name.Value > 1).ToList());
    }

    private static bool IsGenerated(System.Type type) =>
        type.FullName!.Contains('<', StringComparison.Ordinal) || type.IsDefined(typeof(CompilerGeneratedAttribute));

    private static bool IsIn(string name, string part) => name == part || name.StartsWith(part + ".", StringComparison.Ordinal);

    private static bool IsOurs(string? name) => name is not null && IsIn(name, PublicFace);

    private static string LayerName(string name) => name == PublicFace ? name : name[(PublicFace.Length + 1)..];

    private static TypeUse[] FindUses() =>
        [
            .. from type in new ArchLoader().LoadAssemblies(Assemblies).Build().Types
            from used in type.Dependencies.Select(dependency => dependency.Target).Distinct()
            let source = type.Namespace?.FullName
            let target = used.Namespace?.FullName
            where !used.IsGenericParameter && IsOurs(source) && IsOurs(target) && source != target
            select new TypeUse(LayerName(source), type.Name, LayerName(target), used.Name),
        ];

    private sealed record TypeUse(string From, string User, string To, string Used);
}
