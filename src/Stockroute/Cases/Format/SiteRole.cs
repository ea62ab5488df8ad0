namespace Stockroute.Cases.Format;

internal enum SiteRole
{
    Plant,
    Hub,
    Market,
}
