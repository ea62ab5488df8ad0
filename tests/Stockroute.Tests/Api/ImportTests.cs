using Stockroute.Sddp.Modeling;
using Stockroute.Sddp.Training;

namespace Stockroute.Tests.Api;

public sealed class ImportTests
{
    /// <summary>
    /// Buying x costs x squared. With probability 0.5 it sells for 4, and with 0.25 x 0.5 for 4 or 20. So a unit is worth 3.5,
    /// the best x is 1.75, and the optimum is 3.0625.
    /// </summary>
    private const string Model =
        """
            {"version":{"major":1,"minor":0},"root":{"state_variables":{"x":0},"successors":{"buy":1}},
             "nodes":{"buy":{"subproblem":"buy","successors":{"now":0.5,"wait":0.25}},
            """
        + """
            "wait":{"subproblem":"wait","successors":{"later":0.5}},
              "now":{"subproblem":"wait","successors":{"cheap":1}},
              "cheap":{"subproblem":"sell","realizations":[{"probability":1,"support":{"p":4}}]},
              "later":{"subproblem":"sell","realizations":[{"probability":0.5,"support":{"p":4}},
            """
        + """
            {"probability":0.5,"support":{"p":20}}]}},
             "subproblems":{
              "buy":{"state_variables":{"x":{"in":"i","out":"o"}},
            """
        + """
            "subproblem":{"version":{"major":1,"minor":2},"variables":[{"name":"i"},{"name":"o"}],
               "objective":{"sense":"max","function":{"type":"ScalarQuadraticFunction","constant":0,"affine_terms":[],
                "quadratic_terms":[{"coefficient":-2,"variable_1":"o","variable_2":"o"}]}},
               "constraints":[{"function":{"type":"Variable","name":"o"},"set":{"type":"Interval","lower":0,"upper":9}}]}},
              "wait":{"state_variables":{"x":{"in":"i","out":"i"}},
            """
        + """
            "subproblem":{"version":{"major":1,"minor":2},"variables":[{"name":"i"}],
               "objective":{"sense":"feasibility"},"constraints":[]}},
              "sell":{"state_variables":{"x":{"in":"i","out":"o"}},"random_variables":["p"],
            """
        + """
            "subproblem":{"version":{"major":1,"minor":2},
               "variables":[{"name":"i"},{"name":"o"},{"name":"p"}],"constraints":[],
               "objective":{"sense":"max","function":{"type":"ScalarQuadraticFunction","constant":0,"affine_terms":[],
                "quadratic_terms":[{"coefficient":1,"variable_1":"p","variable_2":"i"}]}}}}},
             "validation_scenarios":[[{"node":"buy"},{"node":"wait"},{"node":"later","support":{"p":7}}]]}
            """;

    [Theory]
    [InlineData("", "", false)]
    [InlineData("", "", true)]
    [InlineData("\"now\":0.5", "\"cheap\":0.5", false)]
    public void Endings_skipped_stages_squares_and_random_prices_give_the_closed_form(
        string old,
        string replacement,
        bool isWhole
    )
    {
        var file = Read(old, replacement);
        var policy = file.Model.Solve(new GraphOptions { WholeTree = isWhole }, null, TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Converged, policy.Status);
        Assert.Equal(3.0625, policy.Result.Bound!.Value, 1e-5);
        Assert.Equal(7 * 1.75, policy.Follow(file.Scenarios[0])[^1].Objective, 0.02);
    }

    [Theory]
    [InlineData("\"type\":\"Interval\"", "\"type\":\"Integer\"", "integer variables")]
    [InlineData("\"type\":\"Interval\"", "\"type\":\"SecondOrderCone\"", "cones")]
    [InlineData("\"later\":0.5", "\"buy\":0.5", "Cyclic")]
    [InlineData("\"variable_1\":\"p\"", "\"variable_1\":\"o\"", "cross terms")]
    [InlineData("\"coefficient\":-2", "\"coefficient\":2", "non-convex")]
    [InlineData("\"feasibility\"", "\"min\",\"function\":{\"type\":\"Variable\",\"name\":\"i\"}", "Mixed senses")]
    [InlineData("\"p\":20", "\"q\":20", "/nodes/later/realizations/1")]
    [InlineData("\"upper\":9", "\"upper\":", "line 10")]
    public void What_is_not_solved_is_refused_by_name(string old, string replacement, string name) =>
        Assert.Contains(name, Assert.Throws<ModelException>(() => Read(old, replacement)).Message, StringComparison.Ordinal);

    [Fact]
    public void Bounds_that_cross_are_infeasible() =>
        Assert.Equal(
            SolveStatus.Infeasible,
            Read("\"lower\":0", "\"lower\":10").Model.Solve(null, null, TestContext.Current.CancellationToken).Status
        );

    private static ModelFile Read(string old, string replacement)
    {
        using var folder = CaseFolder.Of();
        var path = Path.Combine(folder.Path, "model.sof.json");
        File.WriteAllText(path, old == "" ? Model : Model.Replace(old, replacement, StringComparison.Ordinal));
        return ModelFile.Read(path);
    }
}
