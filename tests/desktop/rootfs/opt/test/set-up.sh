# Lays the set-up over the image and makes the accounts, in the container and in the virtual machine.
cp -r /mnt/rootfs/. /
ln -s /opt/agent/dist/quickshell-polkit-agent.cjs /usr/local/bin/quickshell-polkit-agent

# `other` comes first in the group, so polkitd does not list the session's own user first.
useradd -m -u 1000 -s /bin/bash -G sudo -c "Other Admin" other
useradd -m -u 1001 -s /bin/bash -G sudo -c "Demo User" demo
useradd -m -u 1002 -s /bin/bash guest
printf '%s\n' 'other:other-Secret-2' 'demo:demo-Secret-1' 'root:root-Secret-0' | chpasswd
ln -s /etc/systemd/system/driver.service /etc/systemd/system/multi-user.target.wants/
rm -f /etc/systemd/user/*.wants/waybar.service /etc/systemd/user/*.wants/foot-server.*
