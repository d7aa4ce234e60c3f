namespace Replan.Formats.Tests.Routes;

/// <summary>Pieces of a routes document, with single quotation marks for double ones.</summary>
internal static class RoutesJson
{
    public const string OneTeam = "{'id':'t1','base':'0','shift':[0,480]}";

    public static string Job(string id, object site, double duration, string more = "") =>
        $"{{'id':'{id}','location':'{site}','duration':{duration}{(more == "" ? "" : ",")}{more}}}";

    public static string Quoted(string json) => json.Replace('\'', '"');
}
