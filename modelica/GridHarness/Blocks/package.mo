within GridHarness;
package Blocks "Transfer functions and limiters. Each starts at rest; a zero time constant bypasses it"
end Blocks;
