/** What every formulation has: the sizes, the limits on open sites and the fixed costs f_i. */
@unmanaged
export class Instance {
  sites: i32;
  customers: i32;
  /** `customers`, padded to 16. */
  stride: i32;
  minOpen: i32;
  maxOpen: i32;
  fixed: usize;
  /** What each customer pays when no site on its list is open. */
  fallbacks: usize;
}
