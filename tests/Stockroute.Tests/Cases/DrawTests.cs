using MathNet.Numerics.Statistics;
using Stockroute.Cases;
using Stockroute.Distributions;
using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

public sealed class DrawTests
{
    private const string Unit = "\"uniform(0, 1)\"";

    // Saved policies depend on these numbers: a failure here is a change of file format, not a test to update.
    [Theory]
    [InlineData("sampling,iid", 0.7568081607235267, 0.9212361562400647, 0.9186758263765623)]
    [InlineData("sampling,latin", 0.9728919421255208, 0.25226938690784223, 0.6404120520800216)]
    [InlineData("sampling,iid|demand_correlation,0.5", 0.9665204750063177, 0.9191551488550374, 0.5431695795757072)]
    public void Demand_draws_are_the_same_in_every_release(string settings, double first, double second, double third)
    {
        var draws = Draws(Pinned(settings), draw => draw.Quantity[1, 0]);

        Assert.Equal([first, second, third], draws, (a, b) => Math.Abs(a - b) < 1e-13);
    }

    [Fact]
    public void Lane_draws_are_the_same_in_every_release() =>
        Assert.Equal(
            [0.24129374018075056, 0.5678957078061752, 0.7955807564953923],
            Draws(Pinned("sampling,latin"), draw => draw.LaneCost[0, 0])
        );

    [Theory]
    [InlineData("0")]
    [InlineData("0.6")]
    public void Latin_draws_fill_every_stratum_once(string correlation)
    {
        var read = Read(With("demand_correlation," + correlation), ("demand", "quantity|\"uniform(0, 20)\""));

        var strata = Draws(read, draw => draw.Quantity[North, Nut]).Select(value => (int)value).ToArray();

        Assert.Equal(Enumerable.Range(0, 20), strata.Order());
        Assert.NotEqual(Enumerable.Range(0, 20), strata);
    }

    [Theory]
    [InlineData("uniform(10, 22)", 16, 3.4641)]
    [InlineData("normal(100, 15)", 100, 15)]
    [InlineData("normal(0, 10)", 3.9894, 5.8382)]
    [InlineData("lognormal(50, 20)", 50, 20)]
    [InlineData("triangular(0, 3, 12)", 5, 2.5495)]
    [InlineData("triangular(4, 4, 4)", 4, 0)]
    [InlineData("poisson(0)", 0, 0)]
    [InlineData("poisson(2.25)", 2.25, 1.5)]
    [InlineData("poisson(1e10)", 1e10, 1e5)]
    public void Draws_have_the_stated_mean_and_spread(string distribution, double mean, double deviation)
    {
        var read = Read(With("samples,4000"), ("demand", $"site,product,period,quantity|North,Nut,1,\"{distribution}\""));

        var draws = Draws(read, draw => draw.Quantity[North, Nut]);

        Assert.Equal(mean, draws.Mean(), 0.005 * deviation);
        Assert.Equal(deviation, draws.StandardDeviation(), 0.02 * deviation);
    }

    // Found by adding up the probabilities term by term.
    [Theory]
    [InlineData(0.1, 0.5, 0)]
    [InlineData(0.1, 0.95, 1)]
    [InlineData(4, 0.01, 0)]
    [InlineData(4, 0.999, 11)]
    [InlineData(1000, 0.025, 938)]
    [InlineData(5e5, 0.975, 501386)]
    [InlineData(4e6, 0.1, 3997437)]
    [InlineData(1e9, 0.9, 1000040526)]
    public void Poisson_quantiles_hold_for_any_mean(double mean, double share, double expected) =>
        Assert.Equal(expected, new Poisson(mean).Quantile(share));

    [Theory]
    [InlineData("iid", "0", 0)]
    [InlineData("iid", "0.5", 0.5)]
    [InlineData("latin", "0.5", 0.5)]
    [InlineData("latin", "1", 1)]
    public void Demands_have_the_stated_correlation_and_prices_have_none(string sampling, string setting, double expected)
    {
        const string Bell = "\"normal(100, 10)\"";
        var read = Read(
            With($"samples,5000|sampling,{sampling}|demand_correlation,{setting}"),
            ("demand", $"site,period,market_size,price_slope,quantity,price|North,1,{Bell},1,,|South,1,,,{Bell},{Bell}")
        );
        var quantity = Draws(read, draw => draw.Quantity[South, Nut]);

        Assert.Equal(expected, Correlation.Pearson(quantity, Draws(read, draw => draw.MarketSize[North, Bolt])), 0.05);
        Assert.Equal(0, Correlation.Pearson(quantity, Draws(read, draw => draw.Price[South, Nut])), 0.05);
    }

    [Fact]
    public void Other_rows_and_their_order_leave_a_cells_draws_alone()
    {
        var before = Read(With("demand_correlation,0.3"), ("demand", $"quantity|{Unit}"));
        var after = Read(
            With("demand_correlation,0.3"),
            ("sites", "site,role|East,market|North,market"),
            ("products", "product|Nut|Washer"),
            ("demand", $"site,product,quantity|East,,poisson(4)|North,Nut,{Unit}")
        );

        Assert.Equal(Draws(before, draw => draw.Quantity[North, Nut]), Draws(after, draw => draw.Quantity[1, 0]));
    }

    [Fact]
    public void A_cell_draws_anew_for_each_site_product_and_period_but_a_lane_once_for_its_products()
    {
        var read = Read(
            ("demand", $"quantity|{Unit}"),
            ("production", $"cost,capacity|{Unit},{Unit}"),
            ("lanes", $"from,to,product,cost,capacity|Depot,North,,{Unit},{Unit}|Depot,South,Nut,{Unit},")
        );
        var draw = read.Periods[0].Scenarios[0].Draws[0];
        double[] values =
        [
            draw.Quantity[North, Nut],
            draw.Quantity[North, Bolt],
            draw.Quantity[South, Nut],
            read.Periods[1].Scenarios[0].Draws[0].Quantity[North, Nut],
            draw.ProductionCost[Factory, Nut],
            draw.ProductionCost[Factory, Bolt],
            draw.ProductionLimit[Factory, Nut],
            draw.LaneCost[0, Nut],
            draw.LaneCost[1, Nut],
            draw.LaneCapacity[0],
        ];

        Assert.Distinct(values);
        Assert.DoesNotContain(0, values);
        Assert.Equal(draw.LaneCost[0, Nut], draw.LaneCost[0, Bolt]);
    }

    [Fact]
    public void Scenarios_share_a_draw_unless_the_row_names_one()
    {
        var scenarios = Read(
            ("scenarios", "scenario|dry|wet"),
            ("demand", $"scenario,quantity,price|,{Unit},|dry,,{Unit}|wet,,{Unit}")
        )
            .Periods[0]
            .Scenarios;

        Assert.Same(scenarios[0].Draws[5].Quantity, scenarios[1].Draws[5].Quantity);
        Assert.NotEqual(scenarios[0].Draws[5].Price[North, Nut], scenarios[1].Draws[5].Price[North, Nut]);
        Assert.Same(scenarios[0].Draws[0].MinFill, scenarios[1].Draws[5].MinFill);
    }

    [Fact]
    public void A_period_splits_only_if_a_distribution_wins_in_it()
    {
        var read = Read(("scenarios", "scenario|dry|wet"), ("demand", $"period,scenario,quantity|,,{Unit}|1..2,dry,5|1,wet,6"));

        Assert.Equal([1, 1, 20, 20, 20, 20], read.Periods.SelectMany(period => period.Scenarios, (_, one) => one.Draws.Count));
    }

    [Fact]
    public void Drawing_again_equals_reading_with_those_settings()
    {
        var file = Open(("demand", $"quantity|{Unit}"));
        var original = Draws(file.Case, draw => draw.Quantity[North, Nut]);
        var expected = Read(With("samples,7|seed,2|sampling,iid"), ("demand", $"quantity|{Unit}"));

        var again = file.Resolve(expected.Settings);

        Assert.Equal(expected.Settings, again.Settings);
        Assert.Equal(Draws(expected, draw => draw.Quantity[North, Nut]), Draws(again, draw => draw.Quantity[North, Nut]));
        Assert.Equal(original, Draws(file.Case, draw => draw.Quantity[North, Nut]));
        Assert.NotEqual(original, Draws(file.Resolve(file.Case.Settings with { Seed = 2 }), draw => draw.Quantity[North, Nut]));
        Assert.Throws<InvalidCaseException>(() => file.Resolve(expected.Settings with { Samples = 0 }));
    }

    private static (string Table, string Text) With(string settings) => ("settings", "setting,value|periods,3|" + settings);

    private static Case Pinned(string settings) =>
        Read(
            With("samples,3|seed,7|" + settings),
            ("sites", "site,role|F,plant|M,market"),
            ("products", "product|A"),
            ("lanes", $"from,to,cost|F,M,{Unit}"),
            ("demand", $"quantity|{Unit}")
        );

    private static double[] Draws(Case read, Func<Conditions, double> value) =>
        [.. read.Periods[0].Scenarios[0].Draws.Select(value)];
}
