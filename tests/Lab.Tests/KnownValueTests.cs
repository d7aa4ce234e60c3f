namespace Replan.Lab.Tests;

public sealed class KnownValueTests
{
    [Fact]
    public void Both_layouts_are_read_by_their_headers()
    {
        Assert.Equal(
            [new("a, b", null, "cost", null, 12.5), new("c", null, "cost", 3, null)],
            KnownValue.ReadTable(
                "problem,objective,lower_bound,best_known,source\r\n\"a, "
                + "b\",cost,,12.5,x\r\n\r\nc,cost,3", "k"));
        Assert.Equal(
            [new("mk", "shop/mk.txt", null, 10, 11)],
            KnownValue.ReadTable(
                "name,file,format,size,lower_bound,best_known\nmk,shop/mk.txt,fjs,4x5,10,11\n",
                "k"));
    }

    [Fact]
    public void A_row_is_found_by_its_file_before_its_name()
    {
        KnownValue[] table =
            [new("toy", "op/a.txt", null, null, 1), new("other", "shop/a.txt", null, null, 2)];
        Assert.Equal(
            2,
            KnownValue.Find(
                table, ToyKind.Problem() with { File = "/data/shop/a.txt" }, new("cost"))?.Best);
        Assert.Equal(1, KnownValue.Find(table, ToyKind.Problem(), new("cost"))?.Best);
        Assert.Null(KnownValue.Find(table, ToyKind.Problem(), new("lateness")));
    }

    [Theory]
    [InlineData("", "k.csv, line 1")]
    [InlineData("name,value\na,1", "k.csv, line 1")]
    [InlineData("name,best_known\na,1\nb,\"1,5\"", "k.csv, line 3, best_known")]
    [InlineData("name,best_known\na,NaN", "k.csv, line 2, best_known")]
    public void A_fault_names_its_place(string text, string place) =>
        Assert.Equal(
            place,
            Assert.Single(Scenarios.FaultsOf(() => KnownValue.ReadTable(text, "k.csv"))).Path);
}
