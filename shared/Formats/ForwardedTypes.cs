using System.Runtime.CompilerServices;
using Replan.Formats;

// The kinds need these types too, so they live in Replan.Importing. Programs that were compiled
// against this assembly still find them.
[assembly: TypeForwardedTo(typeof(ColumnReading))]
[assembly: TypeForwardedTo(typeof(ImportOptions))]
[assembly: TypeForwardedTo(typeof(InputFile))]
[assembly: TypeForwardedTo(typeof(TableReading))]
