using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Running;

/// <summary>Turns the rows that are about one period into its conditions. What they leave out is at its mean.</summary>
internal sealed class Observation(ObservationTable source, CaseModel model, int period)
{
    private readonly Dictionary<ObservedCell, Winner> winners = [];
    private readonly HashSet<Activity> possible = [.. source.Table.Count > 0 ? model.Periods[period].Activities : []];
    private Dictionary<Lane, int>? lanes;

    /// <summary>The columns with uncertain values that no row gave.</summary>
    public HashSet<ScenarioNumber> Unobserved { get; } = [];

    private Case Case => model.Case;

    private Table Table => source.Table;

    public RealizedPeriod Read(int[] rows, IReadOnlyList<int> history)
    {
        double[] chances = Chances(history);
        int[] outcomes = Named(rows)
            ?? [.. Enumerable.Range(0, model.Lattice.Layers[period].Outcomes).Where(outcome => chances[ScenarioOf(outcome)] > 0)];
        HashSet<int> scenarios = [.. outcomes.Select(ScenarioOf)];
        double WeightOf(double chance, int scenario) =>
            !scenarios.Contains(scenario) ? 0
            : scenarios.Count == 1 ? 1
            : chance;
        double[] weights = [.. chances.Select(WeightOf)];
        Conditions conditions =
            outcomes.Length == 1 ? model.Timeline.ConditionsOf(period, outcomes[0]) : MeanConditions.Of(Case, period, weights);
        Array.ForEach(rows, ReadRow);

        NoteUnobserved(outcomes);

        List<ObservedValue> seen =
        [
            .. winners
                .Select(cell => new ObservedValue(cell.Key.Column, cell.Key.Place, cell.Key.Product, cell.Value.Value))
                .OrderBy(cell => cell.Column.ObservedAs),
        ];
        IEnumerable<int> likeliestFirst = outcomes.OrderByDescending(outcome => weights[ScenarioOf(outcome)]);
        int nearest = NearestOutcome.Among(model, period, likeliestFirst, seen);
        return new RealizedPeriod(Apply(conditions), nearest);
    }

    private void NoteUnobserved(int[] outcomes)
    {
        // A few outcomes are enough to show which values vary.
        IEnumerable<int> others = outcomes.Skip(1);
        foreach (int outcome in others.DistinctBy(ScenarioOf).Take(8).Concat(others.Take(3)))
        {
            Conditions own = model.Timeline.ConditionsOf(period, outcome);
            Conditions first = model.Timeline.ConditionsOf(period, outcomes[0]);
            foreach (ObservedValue varying in NearestOutcome.Differences(Case, own, first))
            {
                if (!winners.ContainsKey(new ObservedCell(varying.Column, varying.Place, varying.Product)) && Matters(varying))
                {
                    Unobserved.Add(varying.Column);
                }
            }
        }
    }

    private int ScenarioOf(int outcome) => outcome / model.Timeline.DrawsOf(period);

    private bool Matters(ObservedValue varying) =>
        source.Table.Count == 0
        || !varying.Column.Table.IsByLane
        || possible.Contains(new Activity(ActivityKind.Ship, varying.Place, varying.Product));

    /// <summary>By scenario, given the last earlier outcome that is known.</summary>
    private double[] Chances(IReadOnlyList<int> history)
    {
        double[] chances = [1];
        for (int earlier = 0; earlier <= period; earlier++)
        {
            chances = MeanConditions.Advance(Case.Periods[earlier], chances);
            if (earlier < period && history[earlier] >= 0)
            {
                Array.Clear(chances);
                chances[history[earlier] / model.Timeline.DrawsOf(earlier)] = 1;
            }
        }

        return chances;
    }

    private int[]? Named(int[] rows)
    {
        KeyColumns keys = source.Keys;
        int[] naming = [.. rows.Where(row => keys.Scenario[row] != Names.None || keys.Draw.IsFilled(row))];
        bool Differs(int row) => keys.Scenario[row] != keys.Scenario[naming[0]] || !keys.Draw[row].Equals(keys.Draw[naming[0]]);
        foreach (int row in naming.Where(Differs).Take(1))
        {
            string both = $"rows {Table.RowNumber(naming[0])} and {Table.RowNumber(row)}";
            Table.Fault(row, keys.Scenario, $"{both} name different outcomes for period {period + 1}");
        }

        return naming.Length > 0 ? keys.OutcomesAt(Table, naming[0], period) : null;
    }

    private void ReadRow(int row)
    {
        if (source.From[row] != Names.None || source.To[row] != Names.None)
        {
            ReadLane(row);
            return;
        }

        Note(row, CaseFormat.MarketSize, ActivityKind.SellPriced, SiteRole.Market);
        Note(row, CaseFormat.PriceSlope, ActivityKind.SellPriced, SiteRole.Market);
        Note(row, CaseFormat.Quantity, ActivityKind.SellFixed, SiteRole.Market);
        Note(row, CaseFormat.Price, ActivityKind.SellFixed, SiteRole.Market);
        Note(row, CaseFormat.ProductionCost, ActivityKind.Make, SiteRole.Plant);
        Note(row, CaseFormat.ProductionLimit, ActivityKind.Make, SiteRole.Plant);
        if (Table.Numbers("price_slope")[row] == 0)
        {
            Table.Fault(row, Table.Numbers("price_slope"), "must be above 0");
        }
    }

    private void Note(int row, ScenarioNumber observed, ActivityKind kind, SiteRole role)
    {
        NumberColumn column = Table.Numbers(observed.Name);
        if (!column.IsFilled(row))
        {
            return;
        }

        IEnumerable<int> sites =
            source.Site[row] != Names.None
                ? [source.Site[row]]
                : Enumerable.Range(0, Case.Sites.Count).Where(site => Case.Sites[site].Role == role);
        Activity[] covered = [.. sites.SelectMany(site => ProductsOf(row).Select(product => new Activity(kind, site, product)))];
        Activity[] known = Array.FindAll(covered, possible.Contains);
        Array.ForEach(known, activity => Offer(new ObservedCell(observed, activity.Place, activity.Product), row, column));

        // Nothing starts that would end after the last period, but a history may well say what it would have cost.
        bool isTooLate =
            kind == ActivityKind.Make
            && covered.Any(make => period + Case.ProductionLeadTime(make.Place, make.Product) >= Case.Periods.Count);
        bool isForOnePeriod = !source.Keys.Period.IsFilled(row) || source.Keys.Period.First(row) == source.Keys.Period.Last(row);
        if (known.Length == 0 && !isTooLate && column[row] != 0 && isForOnePeriod)
        {
            string what =
                kind == ActivityKind.Make ? "production"
                : kind == ActivityKind.SellPriced ? "demand with a market_size"
                : "demand with a quantity";
            Table.Fault(row, column, $"the case has no {what} for this site and product in period {period + 1}");
        }
    }

    private void ReadLane(int row)
    {
        lanes ??= Case.Lanes.Index().ToDictionary(lane => new Lane(lane.Item.From, lane.Item.To, 0), lane => lane.Index);
        if (!lanes.TryGetValue(new Lane(source.From[row], source.To[row], 0), out int lane))
        {
            string ends = $"from {Spelling.Quote(source.From.TextAt(row))} to {Spelling.Quote(source.To.TextAt(row))}";
            Table.Fault(row, source.To, $"the case has no lane {ends}");
            return;
        }

        bool IsStray(NumberColumn column) => column.Name is not ("cost" or "capacity" or "draw") && column.IsFilled(row);
        foreach (NumberColumn stray in Table.Columns.OfType<NumberColumn>().Where(IsStray))
        {
            Table.Fault(row, stray, "a lane has only a cost and a capacity; give this in a row with a site");
        }

        NumberColumn cost = Table.Numbers("cost");
        foreach (int product in cost.IsFilled(row) ? ProductsOf(row) : [])
        {
            Offer(new ObservedCell(CaseFormat.LaneCost, lane, product), row, cost);
        }

        NumberColumn capacity = Table.Numbers("capacity");
        bool isUsed = ProductsOf(row).Any(product => possible.Contains(new Activity(ActivityKind.Ship, lane, product)));
        if (capacity.IsFilled(row) && source.Keys.Product[row] != Names.None)
        {
            Table.Fault(row, capacity, "all products share a lane's capacity, so give it in a row that names no product");
        }
        else if (capacity[row] > 0 && isUsed && !model.Periods[period].LimitsLane(lane))
        {
            string message = $"the case does not limit this lane in period {period + 1}, so it can only be closed, with 0";
            Table.Fault(row, capacity, message);
        }
        else if (capacity.IsFilled(row))
        {
            Offer(new ObservedCell(CaseFormat.LaneCapacity, lane, 0), row, capacity);
        }
    }

    private IEnumerable<int> ProductsOf(int row) =>
        source.Keys.Product[row] != Names.None ? [source.Keys.Product[row]] : Enumerable.Range(0, Case.Products.Count);

    private void Offer(ObservedCell cell, int row, NumberColumn column)
    {
        var offered = new Winner(row, source.KeysFilled(row), column[row], column, Rival: -1);
        if (!winners.TryGetValue(cell, out Winner known) || offered.Keys > known.Keys)
        {
            winners[cell] = offered;
        }
        else if (offered.Keys == known.Keys && offered.Value != known.Value)
        {
            winners[cell] = known with { Rival = row };
        }
    }

    private Conditions Apply(Conditions conditions)
    {
        foreach (Winner tied in winners.Values.Where(winner => winner.Rival >= 0))
        {
            string both = $"rows {Table.RowNumber(tied.Row)} and {Table.RowNumber(tied.Rival)}";
            Table.Fault(tied.Rival, tied.Column, $"{both} give different values for the same thing");
        }

        foreach (ScenarioNumber column in winners.Keys.Select(cell => cell.Column).Distinct())
        {
            ByProduct<double> usual = conditions[column];
            double ValueAt(int place, int product) =>
                winners.TryGetValue(new ObservedCell(column, place, product), out Winner winner)
                    ? winner.Value
                    : usual[place, product];
            int width = column.IsByPlace ? 1 : Case.Products.Count;
            conditions = conditions.With(column, ByProduct.Of(Case.PlacesOf(column), width, ValueAt));
        }

        return winners.Count == 0 ? conditions : Open(conditions);
    }

    /// <summary>
    /// What has a cost or a market size is there, though the scenario may say otherwise; a capacity of 0 closes a lane.
    /// </summary>
    private Conditions Open(Conditions seen)
    {
        bool Has(ScenarioNumber column, int place, int product) => winners.ContainsKey(new ObservedCell(column, place, product));
        double AnySlope(int site, int product) =>
            Case.Periods[period].Scenarios.Max(scenario => scenario.Draws[0].PriceSlope[site, product]);
        bool IsOpen(int lane, int product) =>
            (seen.LaneOpen[lane, product] || Has(CaseFormat.LaneCost, lane, product))
            && (seen.LaneCapacity[lane] > 0 || model.Periods[period].LimitsLane(lane));
        bool CanProduce(int site, int product) => seen.CanProduce[site, product] || Has(CaseFormat.ProductionCost, site, product);
        double Slope(int site, int product) =>
            seen.PriceSlope[site, product] > 0 || !Has(CaseFormat.MarketSize, site, product)
                ? seen.PriceSlope[site, product]
                : AnySlope(site, product);
        return seen.With(CaseFormat.LaneOpen, ByProduct.Of(Case.Lanes.Count, Case.Products.Count, IsOpen))
            .With(CaseFormat.CanProduce, ByProduct.Of(Case.Sites.Count, Case.Products.Count, CanProduce))
            .With(CaseFormat.PriceSlope, ByProduct.Of(Case.Sites.Count, Case.Products.Count, Slope));
    }

    private readonly record struct ObservedCell(ScenarioNumber Column, int Place, int Product);

    /// <summary>The row that decides a cell, and one that ties with it and differs, or -1.</summary>
    private readonly record struct Winner(int Row, int Keys, double Value, NumberColumn Column, int Rival);
}
