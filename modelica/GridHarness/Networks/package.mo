within GridHarness;
package Networks "Published test systems"
end Networks;
