using Replan.Contracts;
using Replan.Rescheduling;

namespace Replan.Cli;

internal static class AuditCommand
{
    public static Command Create()
    {
        var subject = new Argument<string>("SCHEDULE|FILE")
        {
            Description = "A schedule's id, or an audit bundle to verify with no server",
        };
        var bundle = new Option<string>("--bundle")
        {
            Description = "Save the schedule's audit bundle, and verify that",
            HelpName = "FILE",
        };
        var head = new Option<string>("--head")
        {
            Description = "The head of a revision that you hold, which the history must contain",
            HelpName = "VERSION:HASH",
        };
        var signer = new Option<string[]>("--signed-by")
        {
            Description =
                "A public key from GET schedules/signing-key, which must have signed the bundle; "
                + "may be repeated",
            HelpName = "KEY",
        };
        var command = new Command(
            "audit", "Hash a history again and re-check each of its revisions")
        {
            subject,
            bundle,
            head,
            signer,
        };
        var gateway = new GatewayFlags(command);
        command.SetAction(async (given, cancel) =>
        {
            var name = given.GetRequiredValue(subject);
            var held = given.GetValue(head) is { } text ? ReadHead(text) : null;
            var keys = given.GetValue(signer) ?? [];
            var report = Guid.TryParse(name, out var id) && !File.Exists(name)
                ? await AskAsync()
                : Verify(name, held, keys);
            if (gateway.WantsJson(given)) Terminal.WriteJson(report);
            else Show(report);
            return report.Valid ? Exit.Done : Exit.Fault;

            async Task<AuditReport> AskAsync()
            {
                using var client = gateway.Connect(given);
                var query = held is null
                    ? ""
                    : $"?version={held.Version}&hash={Uri.EscapeDataString(held.Hash)}";
                if (given.GetValue(bundle) is not { } file)
                {
                    if (keys.Length > 0)
                    {
                        throw new BadInputException(
                            "--signed-by", "verifies a bundle, so give --bundle or a file");
                    }

                    return await client.GetAsync<AuditReport>(
                        $"schedules/{id}/audit{query}", cancel);
                }

                PlanFiles.Check(file, []);
                await File.WriteAllBytesAsync(
                    file, await client.DownloadAsync($"schedules/{id}/bundle", cancel), cancel);
                return Verify(file, held, keys);
            }
        });
        return command;
    }

    public static void Show(AuditReport report)
    {
        if (!report.Valid)
        {
            Terminal.Say($"The audit fails: {report.Cause}");
            return;
        }

        Terminal.Say($"The audit passes: {report.Events} events hashed, {report.Revisions} "
            + "revisions checked again. "
            + $"Head {report.Head.Version}:{report.Head.Hash}");
        if (report.Signed is { } signed)
        {
            Terminal.Say(signed.IsTrusted
                ? $"Its signature covers the events through {signed.Through}."
                : $"It is signed by {signed.Key}. To prove its origin, give the key that you trust "
                    + "with --signed-by.");
        }

        if (report.DisagreementCount == 0) return;
        Terminal.Say(
            $"Nothing was tampered with, but today's checker disagrees with "
            + $"{report.DisagreementCount} of its events:");
        new PlanView(
            null).List([.. report.Disagreements.Select(disagreement => disagreement.Cause)]);
    }

    private static AuditReport Verify(string path, Anchor? held, string[] keys)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(path, "is neither a schedule's id nor a file");
        }

        using var file = new StreamReader(path);
        return AuditBundle.Verify(file, path, held is null ? [] : [held], keys);
    }

    private static Anchor ReadHead(string text) =>
        text.Split(':') is [var number, var hash]
            && long.TryParse(number, out var version)
            && version > 0
        ? new Anchor(version, hash)
        : throw new BadInputException("--head", $"must read VERSION:HASH, not \"{text}\"");
}
