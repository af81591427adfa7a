import { mount } from '../../components/ui/mount.tsx';
import { Workbench } from '../../components/workbench/Workbench.tsx';
import { openInitialSite } from '../../lib/extension/workbench-site.ts';

mount(<Workbench opening={openInitialSite()} />);
