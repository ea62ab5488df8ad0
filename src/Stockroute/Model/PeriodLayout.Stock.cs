namespace Stockroute.Model;

// The rules on stock. Each is written as equations, so that every method can take it as it takes a balance.
internal sealed partial class PeriodLayout
{
    private readonly Dictionary<PeriodConstraint, int> ageRows = [];

    /// <summary>A site that is decided a stage early has no period in the last stage.</summary>
    private int StagesAt(int site) => @case.Periods.Count - (@case.Commitments?.Sites[site] == true ? 1 : 0);

    private bool HasShelfLife(int site, int product) => double.IsFinite(@case.ShelfLife[site, product]) && index < StagesAt(site);

    /// <summary>The point's demand has just been added.</summary>
    private void AddStockLevels(int stock, int site, int product)
    {
        if (period.MinStock[site, product] > 0)
        {
            Enter(ConstraintKind.MinStock, site, product, stock, 1);
            Enter(ConstraintKind.MinStock, site, product, Add(ActivityKind.AboveMinimum, site, product), -1);
        }

        if (period.SafetyStock[site, product] > 0)
        {
            Enter(ConstraintKind.SafetyStock, site, product, stock, 1);
            Enter(ConstraintKind.SafetyStock, site, product, Add(ActivityKind.AboveSafety, site, product), -1);
            Enter(ConstraintKind.SafetyStock, site, product, Add(ActivityKind.BelowSafety, site, product), 1);
            for (int column = stock - 1; column >= 0 && IsUnserved(activities[column]); column--)
            {
                Enter(ConstraintKind.SafetyStock, site, product, column, -1);
            }
        }

        bool IsUnserved(Activity activity) =>
            activity.Kind is ActivityKind.Lose or ActivityKind.Backlog && activity.Place == site && activity.Product == product;
    }

    private void AddShelfLives()
    {
        int[] expiries =
        [
            .. Enumerable.Range(0, activities.Count).Where(column => activities[column].Kind == ActivityKind.Expire),
        ];
        ILookup<int, MatrixEntry> outflows = (expiries.Length > 0 ? entries : [])
            .Where(entry => entry.Coefficient > 0)
            .ToLookup(entry => entry.Row);
        foreach (int expire in expiries)
        {
            (_, int site, int product) = activities[expire];
            if (@case.ShelfLife[site, product] > 0)
            {
                AddAges(expire, site, product, outflows[Row(ConstraintKind.Balance, site, product)]);
                AddDraw(site, product);
            }
        }
    }

    private void AddAges(int expire, int site, int product, IEnumerable<MatrixEntry> outflows)
    {
        foreach (MatrixEntry outflow in outflows.Where(entry => entry.Column != expire))
        {
            bool isKept = activities[outflow.Column].Kind == ActivityKind.Stock;
            Enter(isKept ? ConstraintKind.Ages : ConstraintKind.Issue, site, product, outflow.Column, -outflow.Coefficient);
        }

        int shelfLife = (int)@case.ShelfLife[site, product];
        for (int life = 0; life < shelfLife && index + life < StagesAt(site); life++)
        {
            int row = AgeRow(site, product, life);
            int issued = Aged(ActivityKind.IssueAged, life);
            Enter(ConstraintKind.Issue, site, product, issued, 1);
            entries.Add(new MatrixEntry(row, issued, 1));
            entries.Add(new MatrixEntry(row, life == 0 ? expire : Keep(life), 1));
        }

        Keep(shelfLife);
        Enter(ConstraintKind.Issue, site, product, Add(ActivityKind.IssueFresh, site, product), 1);

        int Aged(ActivityKind kind, int life)
        {
            activities.Add(new Activity(kind, site, product) { Life = life });
            return activities.Count - 1;
        }

        int Keep(int life)
        {
            int kept = Aged(ActivityKind.KeepAged, life);
            Enter(ConstraintKind.Ages, site, product, kept, 1);
            if (life < StagesAt(site) - index)
            {
                Feed(new Position(PositionKind.Expiring, site, product, index + life), kept);
            }

            return kept;
        }
    }

    /// <summary>Commitments are issues of the period that they are for, so their sum is handed on to its stage.</summary>
    private void AddDraw(int site, int product)
    {
        if (draws.TryGetValue(new Position(PositionKind.Goods, site, product, index + 1), out List<MatrixEntry>? taken))
        {
            int sum = Add(ActivityKind.Draw, site, product);
            Enter(ConstraintKind.Draw, site, product, sum, 1);
            taken.ForEach(draw => Enter(ConstraintKind.Draw, site, product, draw.Column, -draw.Coefficient));
            Feed(new Position(PositionKind.Drawn, site, product, index + 1), sum);
        }
    }

    private int AgeRow(int site, int product, int life)
    {
        var constraint = new PeriodConstraint(ConstraintKind.Age, site, product) { Life = life };
        if (ageRows.TryAdd(constraint, constraints.Count))
        {
            constraints.Add(constraint);
        }

        return ageRows[constraint];
    }
}
