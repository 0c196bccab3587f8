package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.launcher.policy.PolicyFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The policy that a deployment gives each site to start from.
 *
 * @param inForce whether agents are started with it
 */
public record SitePolicies(String text, boolean inForce) {
  private static final int MAX_BYTES = 2 << 20;

  /** The user's own rules. */
  public static SitePolicies copiedFrom(Path file) {
    // It is read to be checked, and again to be copied.
    InputFiles.keep(file);
    if (!InputFiles.isRereadable(file)) {
      throw new InputException(file + " cannot be read twice; save it as a file first");
    }
    var unused = PolicyFile.read(file);
    return new SitePolicies(TextInput.readString(file, MAX_BYTES), true);
  }

  /** Every rule with a comment. Only a masked deployment has any switched on. */
  public static SitePolicies commented(boolean masked, boolean certified) {
    return new SitePolicies(
        Templates.fill(
            "policy.yaml",
            Map.of("inForce", masked, "masked", masked, "counted", masked && certified)),
        masked);
  }

  /** The rules are the site's, so a file that it has edited stays. Returns a remark if so. */
  List<String> add(Bundle bundle, Path out, String path) {
    Path file = out.resolve(path);
    if (Files.exists(file) && isEdited(TextInput.readString(file, MAX_BYTES))) {
      return List.of(
          "# "
              + path
              + " has been edited, and stays as it is."
              + (inForce ? "" : " It is NOT in force: deploy with --masked or --policy for that."));
    }
    bundle.addPlain(path, stamp(text) + text);
    return List.of();
  }

  private static boolean isEdited(String written) {
    return !written.startsWith(stamp(written.substring(written.indexOf('\n') + 1)));
  }

  private static String stamp(String rules) {
    return "# Written by dcatalyst deploy, which will not replace it once it is edited ("
        + Hashing.sha256().hashString(rules, UTF_8).toString().substring(0, 8)
        + ").\n";
  }
}
