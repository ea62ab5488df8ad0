using Stockroute.Cases.Reading;

namespace Stockroute.Tests.Cases;

public sealed class SampleCaseTests
{
    [Fact]
    public void Every_sample_case_reads_without_faults_or_notices()
    {
        var folders = Directory.GetDirectories(CaseFolder.Repository("tests/cases"));

        Assert.NotEmpty(folders);
        Assert.All(folders, folder => Assert.Empty(CaseReader.Read(folder).Notices));
    }

    [Fact]
    public void Example_2_has_a_known_first_period_and_100_draws_in_the_others()
    {
        var example = CaseReader.Read(CaseFolder.Repository("tests/cases/example2")).Case;

        Assert.Equal([1, 100, 100], example.Periods.Select(period => Assert.Single(period.Scenarios).Draws.Count));
        Assert.Equal(12, example.Lanes.Count);
        Assert.Equal(115, example.Periods[0].OrderLimit[6, 2]);
        Assert.All(example.Periods[1].Scenarios[0].Draws, draw => Assert.InRange(draw.MarketSize[4, 1], 310, 360));
        Assert.All(example.Periods[1].Scenarios[0].Draws, draw => Assert.InRange(draw.LaneCost[3, 2], 0.4, 0.8));
    }
}
