using Replan.Benchmarks;
using Replan.Scheduling;

if (args is ["generate", .. var words])
{
    try
    {
        Console.WriteLine(new Recipe(words).ToDocument());
        return 0;
    }
    catch (BadInputException misread)
    {
        Console.Error.WriteLine(misread.Message);
        return 2;
    }
}

var suites = typeof(Suite).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Suite)) && !type.IsAbstract)
    .Select(Activator.CreateInstance)
    .OfType<Suite>()
    .OrderBy(suite => suite.Name)
    .ToList();
if (args is not [var name, var folder, .. var wanted]
    || suites.Find(suite => suite.Name == name) is not { } chosen
    || wanted.Except(chosen.Parts.Select(part => part.Name)).Any())
{
    Console.Error.WriteLine($"Usage: Benchmarks generate {Recipe.Usage}");
    Console.Error.WriteLine("       Benchmarks SUITE DATA-FOLDER [PART...]");
    foreach (var suite in suites)
    {
        var parts = string.Join(' ', suite.Parts.Select(part => part.Name));
        Console.Error.WriteLine($"  {suite.Name}: {parts}");
    }

    return 2;
}

foreach (var part in chosen.Parts.Where(part => wanted.Length == 0 || wanted.Contains(part.Name)))
{
    Console.WriteLine($"\n## {name} {part.Name}, on {Environment.ProcessorCount} cores\n");
    part.Run(new ReferenceData(folder));
}

return 0;
