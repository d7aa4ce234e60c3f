using Replan.Cli;

StartupProfile.Begin(args);
var replan = new RootCommand("Plans work, re-plans it as things happen, and keeps the history.")
{
    DemoCommand.Create(),
    UpCommand.Create(),
    SolveCommand.Create(),
    CheckCommand.Create(),
    SlotsCommand.Create(),
    SimulateCommand.Create(),
    ConvertCommand.Create(),
    TemplateCommand.Create(),
    FitCommand.Create(),
    BenchCommand.Create(),
    TuneCommand.Create(),
    ImportCommand.Create(),
    ReportCommand.Create(),
    PlanCommand.Create(),
    HistoryCommand.Create(),
    AuditCommand.Create(),
    BackupCommands.Backup(),
    BackupCommands.Restore(),
};
return await Exit.RunAsync(replan, args);
